import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal, type Send } from '#cli/api';

/** After this long with no answer, the request also goes to the other server. The first may still be carried out. */
const PATIENCE_MS = 3000;
const PAUSE_MS = 300;

/** Repeats each request, on one server after the other, until it has an answer. */
export class Failover {
  /** Answers that no fault excuses. */
  readonly troubles: string[] = [];
  repeats = 0;
  /** Requests that have neither been answered nor lost their connection. */
  open = 0;
  private turn = 0;

  constructor(
    private readonly servers: { url?: string }[],
    private readonly givenUp: AbortSignal,
  ) {}

  readonly send: Send = async (path, request) => {
    let answer: Response | undefined;
    for (let turn = this.turn++; !this.givenUp.aborted; turn++) {
      const url = this.servers[turn % this.servers.length]?.url;
      if (url) {
        const attempt = this.attempt(url, path, request).then((got) => (answer ??= got));
        await Promise.race([attempt, sleep(PATIENCE_MS, undefined, { ref: false })]);
        if (answer) return answer;
        this.repeats++;
      }
      await sleep(PAUSE_MS);
    }
    return new Response('No server answered.', { status: 504 });
  };

  /** Undefined where the outcome is unknown. */
  private async attempt(url: string, path: string, request: RequestInit): Promise<Response | undefined> {
    this.open++;
    try {
      const response = await fetch(url + path, request);
      const text = await response.text();
      const { ok, status } = response;
      const isTooLateToCancel = status === 409 && path.endsWith('/cancel');
      if (!ok && status !== 503 && !isTooLateToCancel)
        this.troubles.push(`${request.method} ${path} was answered ${status}: ${text}`);
      return status < 500 ? new Response(text, { status }) : undefined;
    } catch {
      return undefined;
    } finally {
      this.open--;
    }
  }
}

/** The run goes on after a refusal, which is among the troubles if it matters. */
export const unlessRefused = <Body>(answer: Promise<Body>): Promise<Body | undefined> =>
  answer.catch((error: unknown) => {
    if (error instanceof Refusal) return undefined;
    throw error;
  });
