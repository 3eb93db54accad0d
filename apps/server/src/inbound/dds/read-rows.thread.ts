// Reads a file from standard input, and stays one piece ahead of the thread that stores it.
import { on } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { type Finding, InputError } from '#libs/base/findings';
import type { FromThread } from './read-rows.js';
import { rowsOf } from './rows.js';

const port = parentPort!;
const taken = on(port, 'message');
const send = (message: FromThread, ...transfer: ArrayBuffer[]) => port.postMessage(message, transfer);

try {
  for await (const rows of rowsOf(process.stdin)) {
    send({ rows }, rows.bytes.buffer);
    await taken.next();
  }
  send({ done: true });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  send({ refusal: error.findings as [Finding, ...Finding[]] });
}
