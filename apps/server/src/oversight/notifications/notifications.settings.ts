import { z } from 'zod';
import { URGENCIES } from '../../platform/exceptions/exception-kind.js';
import { memberSetting } from '../../platform/http/schemas.js';
import { featureSettings } from '../../platform/settings/feature-settings.js';
import { isLoopback, positiveCount, secret, section, serviceUrl } from '../../platform/settings/values.js';

const address = z.email({ pattern: z.regexes.html5Email, error: 'Expected one e-mail address, without a name' });

// A Slack or Teams address is itself the right to post.
const url = serviceUrl
  .refine((text) => !new URL(text).username && !new URL(text).password, 'Expected no user in it')
  .meta({ secret: true });

const common = {
  name: z.string().regex(/^[\w-]{1,64}$/, 'Expected up to 64 letters, digits, dashes or underscores'),
  urgencies: z
    .array(z.enum(URGENCIES))
    .min(1)
    .default([...URGENCIES]),
  members: z.array(memberSetting).min(1).optional(),
};

const Channel = z.discriminatedUnion('type', [
  z.strictObject({ ...common, type: z.literal('email'), to: z.array(address).min(1) }),
  z.strictObject({ ...common, type: z.literal('slack'), url }),
  z.strictObject({ ...common, type: z.literal('teams'), url }),
  z.strictObject({
    ...common,
    type: z.literal('pagerduty'),
    url,
    routingKey: z.string().min(1).meta({ secret: true }),
  }),
]);
export type Channel = z.output<typeof Channel>;

export const CHANNEL_TYPES = Channel.options.map(({ shape }) => shape.type.value);

const smtp = section({
  host: z.string().min(1).optional().describe('The mail server, for `email` channels.'),
  port: positiveCount.max(65_535).optional().describe('By default 587, or 465 for `tls`, or 25 for `none`.'),
  security: z
    .enum(['starttls', 'tls', 'none'])
    .default('starttls')
    .describe('`starttls` refuses a server that does not offer it. `none` is for a relay that needs no login.'),
  caFile: z
    .string()
    .min(1)
    .optional()
    .describe("A PEM file with the authority of the server's certificate, if it is the firm's own."),
  user: z.string().min(1).optional().describe('For a server that needs a login.'),
  password: secret('The password of that user.'),
  from: address.optional().describe('The address that notices come from.'),
});
export type Smtp = z.output<typeof smtp>;

const notifications = section({
  channels: z
    .array(Channel)
    .refine((channels) => new Set(channels.map(({ name }) => name)).size === channels.length, 'Expected each name once')
    .default([])
    .describe(
      'Who is told of exceptions, as `{ name, type, urgencies?, members? }`, with `to` for `email`, `url` for `slack` and `teams`, and `url` and `routingKey` for `pagerduty`.',
    ),
  gatherSeconds: z.int().min(0).max(3600).default(10).describe('A notice waits this long for others to join it.'),
  timeoutSeconds: positiveCount.max(300).default(15).describe('How long a channel has to take a notice.'),
  warnAfterFailures: positiveCount.default(3).describe('This many failures in a row are an exception.'),
  smtp,
}).superRefine(({ channels, smtp: { host, from, user, password, security } }, context) => {
  const fault = (key: keyof Smtp, message: string) =>
    context.addIssue({ code: 'custom', path: ['smtp', key], message });
  if (!channels.some(({ type }) => type === 'email')) return;
  if (!host) fault('host', 'An e-mail channel needs it');
  if (!from) fault('from', 'An e-mail channel needs it');
  if (!user !== !password) fault(user ? 'password' : 'user', 'A login needs both a user and a password');
  if (password && security === 'none' && host && !isLoopback(host))
    fault('security', 'Expected starttls or tls, so that the password is not sent in the clear');
});

export class NotificationsSettings extends featureSettings({ notifications }) {}
