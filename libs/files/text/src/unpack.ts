import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { tooMuchPacked, unreadableArchive } from './archive-errors.js';
import { limitBytes, peek, sizeOf, type ByteSource } from './bytes.js';

const UNPACK_LIMITS = { bytes: 4 * 2 ** 30, files: 10_000, layers: 2 } as const;

export interface UnpackedFile {
  /** The path inside a zip file; absent for a plain or gzipped file. */
  name?: string;
  source: AsyncIterable<Uint8Array>;
}

/** What is left to unpack. One allowance serves a whole archive, so that many small bombs count as one. */
interface Allowance {
  readonly maxBytes: number;
  bytes: number;
  files: number;
}

/**
 * The files in a gzip or zip file, told by content. Anything else, a workbook too, is one file as it stands.
 * Read each file before asking for the next.
 */
export function unpack(
  source: ByteSource,
  maxBytes: number = UNPACK_LIMITS.bytes,
): AsyncGenerator<UnpackedFile, void, void> {
  return filesIn(source, undefined, 0, { maxBytes, bytes: maxBytes, files: UNPACK_LIMITS.files });
}

async function* filesIn(
  input: ByteSource,
  name: string | undefined,
  layer: number,
  allowance: Allowance,
): AsyncGenerator<UnpackedFile, void, void> {
  if (layer > UNPACK_LIMITS.layers)
    throw unreadableArchive(`it is packed more than ${UNPACK_LIMITS.layers} times over`);
  const { head, source } = await peek(input, 4);
  try {
    const start = head.toString('hex');
    const packing = start.startsWith('1f8b') ? 'gzip' : ['504b0304', '504b0506'].includes(start) ? 'zip' : undefined;
    if (!packing) return yield { name, source };
    if (packing === 'gzip') return yield* filesIn(metered(gunzip(source), allowance), name, layer + 1, allowance);

    const { zipEntries } = await import('./zip.js');
    for await (const entry of zipEntries(limitBytes(source, allowance.maxBytes), UNPACK_LIMITS.files)) {
      if (entry.name === undefined) return yield { name, source: entry.source };
      if (--allowance.files < 0) throw tooMuchPacked(`${UNPACK_LIMITS.files} files`);
      const path = name ? `${name}/${entry.name}` : entry.name;
      yield* filesIn(metered(entry.source, allowance), path, layer + 1, allowance);
    }
  } finally {
    await source[Symbol.asyncIterator]().return?.();
  }
}

async function* gunzip(source: ByteSource): AsyncGenerator<Uint8Array> {
  try {
    // A failure anywhere in the pipeline is thrown by its last stream.
    yield* pipeline(Readable.from(source, { objectMode: false }), createGunzip({ chunkSize: 2 ** 16 }), () => {});
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith('Z_') ? unreadableArchive(message) : error;
  }
}

async function* metered(source: ByteSource, allowance: Allowance): AsyncGenerator<Uint8Array> {
  for await (const bytes of source) {
    allowance.bytes -= bytes.length;
    if (allowance.bytes < 0) throw tooMuchPacked(sizeOf(allowance.maxBytes));
    yield bytes;
  }
}
