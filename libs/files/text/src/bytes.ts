import { InputError } from '#libs/base/findings';
import { findings } from './codes.js';

/** A file's bytes: a stream, or `[buffer]`. */
export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** The first `bytes` bytes (fewer if there are no more), and a source that gives everything from the start. */
export async function peek(
  source: ByteSource,
  bytes: number,
): Promise<{ head: Buffer; source: AsyncIterable<Uint8Array> }> {
  const rest = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  const seen: Uint8Array[] = [];
  let length = 0;
  while (length < bytes) {
    const next = await rest.next();
    if (next.done) break;
    seen.push(next.value);
    length += next.value.length;
  }
  const head = Buffer.concat(seen, Math.min(length, bytes));
  const replay: AsyncIterableIterator<Uint8Array> = {
    [Symbol.asyncIterator]: () => replay,
    async next() {
      const value = seen.shift();
      return value ? { value } : rest.next();
    },
    return: async () => (await rest.return?.()) ?? { done: true, value: undefined },
  };
  return { head, source: replay };
}

/** Passes the bytes on, and throws as soon as there are more than `maxBytes`. */
export async function* limitBytes(source: ByteSource, maxBytes: number): AsyncGenerator<Uint8Array> {
  let length = 0;
  for await (const bytes of source) {
    length += bytes.length;
    if (length > maxBytes) {
      const message = `The file is larger than the limit of ${sizeOf(maxBytes)}. Split it into smaller files.`;
      throw new InputError(findings.error('file-too-large', '', message));
    }
    yield bytes;
  }
}

export function sizeOf(bytes: number): string {
  const mebibytes = bytes / 2 ** 20;
  return Number.isInteger(mebibytes) ? `${mebibytes} MiB` : `${bytes} bytes`;
}
