import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { counted } from '#libs/base/findings';
import type { HttpSettings } from '../../platform/http/http.settings.js';
import { isServedOverTls, tlsOptions } from '../../platform/http/security.js';
import { errorCode } from '../../platform/process/error-code.js';
import { isLoopback } from '../../platform/settings/values.js';
import { error, ok, type Result, those, warning } from './result.js';

const RENEW_WITHIN_DAYS = 30;

export async function checkHttp(settings: HttpSettings, now: Date): Promise<Result[]> {
  const { host } = settings;
  const certificate = tlsOptions(settings)?.cert as Buffer | undefined;
  return those(
    await addressResult(host),
    certificate && certificateResult(new X509Certificate(certificate), now),
    !isLoopback(host) &&
      !isServedOverTls(settings) &&
      warning(
        'Keys and passwords would cross the network in the clear.',
        'Set tls.certFile and tls.keyFile, or an https: publicUrl behind a proxy.',
      ),
  );
}

/** On any free port, since the service may be running on its own. */
async function addressResult(host: string): Promise<Result> {
  const server = createServer().listen(0, host);
  try {
    await once(server, 'listening');
    return ok(`The service can listen on ${host}.`);
  } catch (failure) {
    return error(`Cannot listen on ${host} (${errorCode(failure)}).`, 'Set host to an address of this machine.');
  } finally {
    server.close();
  }
}

function certificateResult({ validTo }: X509Certificate, now: Date): Result {
  const days = Math.floor((Date.parse(validTo) - now.getTime()) / 86_400_000);
  const renew = 'Renew it, and restart the service.';
  if (days < 0) return error(`The TLS certificate expired on ${validTo}.`, renew);
  const detail = `The TLS certificate is good for ${counted(days, 'more day')}.`;
  return days < RENEW_WITHIN_DAYS ? warning(detail, renew) : ok(detail);
}
