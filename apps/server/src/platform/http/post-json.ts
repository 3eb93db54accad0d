import { errorCode } from '../process/error-code.js';
import { version } from '../process/version.js';

/** Why a receiver has not taken what it was sent, in words that hold nothing of its URL or of its answer's body. */
export interface Refusal {
  message: string;
  status?: number;
  /** How long it asked to be left alone. */
  retryAfterSeconds?: number;
}

interface Post {
  body: string;
  headers?: Record<string, string>;
  timeoutSeconds: number;
  /** For a receiver that answers 200 to what it has not taken. */
  faultIn?: (answer: string) => string | undefined;
}

const LONGEST_BACK_OFF_SECONDS = 300;
const LONGEST_RETRY_AFTER_SECONDS = 3600;

/** No redirect is followed, since the address came from the settings and another would not. */
export async function postJson(url: string, post: Post): Promise<Refusal | undefined> {
  const { body, timeoutSeconds, faultIn } = post;
  const headers = { 'content-type': 'application/json', 'user-agent': `Clearpost/${version}`, ...post.headers };
  const signal = AbortSignal.timeout(timeoutSeconds * 1000);
  try {
    const response = await fetch(url, { method: 'POST', headers, body, redirect: 'manual', signal });
    const { ok, status } = response;
    const fault = ok && faultIn?.(await response.text());
    await response.body?.cancel().catch(() => {});
    if (fault) return { message: fault };
    if (ok) return undefined;
    const message = `It answered ${status}${response.headers.has('location') ? ', and redirects are not followed' : ''}.`;
    return { message, status, retryAfterSeconds: retryAfter(response.headers) };
  } catch (error) {
    if (signal.aborted) return { message: `It did not answer within ${timeoutSeconds} s.` };
    return { message: `It cannot be reached (${errorCode((error as Error).cause) || 'the request was not sent'}).` };
  }
}

/** Seconds, or a date on the receiver's own clock. */
function retryAfter(headers: Headers): number | undefined {
  const asked = headers.get('retry-after') ?? '';
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  const seconds = /^\d+$/.test(asked) ? Number(asked) : Math.ceil((Date.parse(asked) - now) / 1000);
  return seconds > 0 ? Math.min(seconds, LONGEST_RETRY_AFTER_SECONDS) : undefined;
}

/** Doubles with each failure in a row, and is never less than the receiver asked for. */
export const secondsToWait = (failures: number, { retryAfterSeconds = 0 }: Refusal): number =>
  Math.max(Math.min(2 ** failures, LONGEST_BACK_OFF_SECONDS), retryAfterSeconds);

/** Such a wait would put off the failures that make an exception, so it is one by itself. */
export const asksForLongWait = ({ retryAfterSeconds = 0 }: Refusal): boolean =>
  retryAfterSeconds > LONGEST_BACK_OFF_SECONDS;
