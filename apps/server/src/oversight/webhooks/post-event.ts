import { Webhook } from 'standardwebhooks';
import { postJson, type Refusal } from '../../platform/http/post-json.js';
import type { Event } from '../events/events.schemas.js';
import type { Target } from './webhooks.settings.js';

export function postEvent(target: Target, event: Event, timeoutSeconds: number): Promise<Refusal | undefined> {
  const body = JSON.stringify({ type: event.type, timestamp: event.at, data: event });
  const headers = headersFor(target, `evt_${event.id}_${event.at.getTime()}`, body);
  return postJson(target.url, { body, headers, timeoutSeconds });
}

function headersFor({ secret, formerSecret, authorization }: Target, id: string, body: string) {
  // Not business time: the receiver compares it with its own clock.
  const now = new Date();
  const secrets = formerSecret ? [secret, formerSecret] : [secret];
  return {
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': secrets.map((key) => new Webhook(key).sign(id, now, body)).join(' '),
    ...(authorization && { authorization }),
  };
}
