import { on } from 'node:events';
import { pipeline } from 'node:stream/promises';
import { Worker } from 'node:worker_threads';
import { type Finding, InputError } from '#libs/base/findings';
import { type ByteSource, peek } from '#libs/files/text';
import { type Rows, rowsOf } from './rows.js';

/** Below this, starting a thread costs more than it saves. */
const THREAD_FROM_BYTES = 2 ** 20;

export type FromThread = { rows: Rows } | { refusal: [Finding, ...Finding[]] } | { done: true };

/** A large file is read in a thread, beside the database's work on it and out of the way of requests. */
export async function* readRows(input: ByteSource): AsyncGenerator<Rows> {
  const { head, source } = await peek(input, THREAD_FROM_BYTES);
  yield* head.length < THREAD_FROM_BYTES ? rowsOf(source) : rowsFromThread(source);
}

async function* rowsFromThread(source: AsyncIterable<Uint8Array>): AsyncGenerator<Rows> {
  const thread = new Worker(new URL('./read-rows.thread.js', import.meta.url), { stdin: true, execArgv: [] });
  const messages = on(thread, 'message') as AsyncIterable<[FromThread]>;
  const feeding = new AbortController();
  // A source that fails must not pass for one that ends, and `on` throws what the thread emits as an error.
  pipeline(source, thread.stdin!, { signal: feeding.signal }).catch((error: unknown) => {
    if (!feeding.signal.aborted && thread.listenerCount('error')) thread.emit('error', error);
  });
  try {
    for await (const [message] of messages) {
      if ('done' in message) return;
      if ('refusal' in message) throw new InputError(...message.refusal);
      thread.postMessage('taken');
      yield message.rows;
    }
  } finally {
    feeding.abort();
    await thread.terminate();
  }
}
