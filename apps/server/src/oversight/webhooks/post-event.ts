import { Webhook } from 'standardwebhooks';
import { errorCode } from '../../platform/database/sql.js';
import { version } from '../../platform/process/version.js';
import type { Event } from '../events/events.schemas.js';
import type { Target } from './webhooks.settings.js';

/** Gives what went wrong, if anything, in words that hold nothing of the URL or of the receiver's answer. */
export async function postEvent(target: Target, event: Event, timeoutSeconds: number): Promise<string | undefined> {
  const body = JSON.stringify({ type: event.type, timestamp: event.at, data: event });
  const headers = headersFor(target, `evt_${event.id}_${event.at.getTime()}`, body);
  const signal = AbortSignal.timeout(timeoutSeconds * 1000);
  try {
    const response = await fetch(target.url, { method: 'POST', headers, body, redirect: 'manual', signal });
    await response.body?.cancel().catch(() => {});
    if (response.ok) return undefined;
    return `It answered ${response.status}${response.headers.has('location') ? ', and redirects are not followed' : ''}.`;
  } catch (error) {
    if (signal.aborted) return `It did not answer within ${timeoutSeconds} s.`;
    return `It cannot be reached (${errorCode((error as Error).cause) || 'the request was not sent'}).`;
  }
}

function headersFor({ secret, formerSecret, authorization }: Target, id: string, body: string) {
  // Not business time: the receiver compares it with its own clock.
  const now = new Date();
  const secrets = formerSecret ? [secret, formerSecret] : [secret];
  return {
    'content-type': 'application/json',
    'user-agent': `Clearpost/${version}`,
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': secrets.map((key) => new Webhook(key).sign(id, now, body)).join(' '),
    ...(authorization && { authorization }),
  };
}
