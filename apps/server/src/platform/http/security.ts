import { readFileSync } from 'node:fs';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { StartError } from '../process/start-error.js';
import type { HttpSettings } from './http.settings.js';

export const isServedOverTls = ({ tls, publicUrl = '' }: HttpSettings): boolean =>
  Boolean(tls.certFile) || /^https:/i.test(publicUrl);

export function tlsOptions({ tls: { certFile, keyFile, passphrase } }: HttpSettings): SecureContextOptions | undefined {
  if (!certFile && !keyFile) return undefined;
  if (!certFile || !keyFile) throw new StartError('TLS needs both CLEARPOST_TLS_CERT_FILE and CLEARPOST_TLS_KEY_FILE.');
  try {
    const options = { cert: readFileSync(certFile), key: readFileSync(keyFile), passphrase };
    createSecureContext(options);
    return options;
  } catch (error) {
    // A path is left out: someone may have put the key itself in its place.
    const { syscall, code, message } = error as NodeJS.ErrnoException;
    throw new StartError(
      `Cannot use the TLS certificate and key: ${syscall ? `a file cannot be read (${code})` : message}.`,
      'Check tls.certFile, tls.keyFile and tls.passphrase.',
    );
  }
}

export function protectBrowsers(app: NestFastifyApplication, settings: HttpSettings): void {
  app.useSecurityHeaders({
    contentSecurityPolicy: {
      directives: {
        fontSrc: ["'self'", 'data:'],
        // The console's components and Swagger UI write their own style elements.
        styleSrc: ["'self'", "'unsafe-inline'"],
        frameAncestors: ["'none'"],
        // Over plain HTTP it would leave every page without its scripts.
        upgradeInsecureRequests: false,
      },
    },
    // Under `no-referrer` a browser may send `Origin: null`, which the check below refuses.
    referrerPolicy: { policy: 'same-origin' },
    strictTransportSecurity: isServedOverTls(settings) && { includeSubDomains: false },
    xFrameOptions: { action: 'deny' },
  });
  // It goes by where the browser says a request came from, so it holds for any Content-Type, and for signing in.
  app.enableCsrfProtection({ trustedOrigins: settings.publicUrl ? [new URL(settings.publicUrl).origin] : [] });
  app
    .getHttpAdapter()
    .getInstance()
    .addHook('onRequest', ({ routeOptions }, reply, done) => {
      if (/^\/(v1|auth)\//.test(routeOptions.url ?? '')) reply.header('cache-control', 'no-store');
      done();
    });
}
