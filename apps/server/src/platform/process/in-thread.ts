import { once } from 'node:events';
import { pipeline } from 'node:stream/promises';
import { Worker, type WorkerOptions } from 'node:worker_threads';

interface Task extends Pick<WorkerOptions, 'workerData' | 'resourceLimits'> {
  /** The thread's standard input. */
  input?: AsyncIterable<Uint8Array>;
  signal?: AbortSignal;
}

/** The one message that a script posts. It holds up no request, and its memory goes back to the system afterwards. */
export async function inThread<Answer>(script: URL, { input, signal, ...options }: Task): Promise<Answer> {
  const thread = new Worker(script, { ...options, stdin: Boolean(input), execArgv: [] });
  const feeding = new AbortController();
  try {
    const answer = once(thread, 'message', { signal }) as Promise<[Answer]>;
    const fed = input && pipeline(input, thread.stdin!, { signal: feeding.signal });
    // It may answer before it has read everything, but an input that fails must not pass for one that ends.
    return (await Promise.race([answer, fed?.then(() => answer) ?? answer]))[0];
  } finally {
    feeding.abort();
    await thread.terminate();
  }
}
