import { z } from 'zod';
import { featureSettings } from '../settings/feature-settings.js';
import { secret, section } from '../settings/values.js';

export class HttpSettings extends featureSettings({
  host: z.string().min(1).default('127.0.0.1').describe('The address to listen on.'),
  port: z.int().min(0).max(65_535).default(8080).describe('The port to listen on; 0 takes a free one.'),
  publicUrl: z
    .url({ protocol: /^https?$/, abort: true })
    .refine((url) => new URL(url).href === `${new URL(url).origin}/`, 'Expected a URL without a path or a password')
    .optional()
    .describe('Where browsers reach the service. Needed for OpenID Connect, and behind a proxy that ends TLS.'),
  trustedProxies: z
    .array(
      z
        .union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], 'Expected an IP address or a range such as 10.0.0.0/8')
        .refine(
          (range) => !range.endsWith('/0'),
          'Expected a narrower range: with /0, any caller could name its own address',
        ),
    )
    .default([])
    .describe('Addresses or ranges of the proxies whose `X-Forwarded-For` is believed.'),
  tls: section({
    certFile: z.string().min(1).optional().describe('A PEM certificate chain. With it, the service speaks only HTTPS.'),
    keyFile: z.string().min(1).optional().describe("The certificate's PEM private key."),
    passphrase: secret('For an encrypted private key.'),
  }),
}) {}
