import { randomUUID } from 'node:crypto';
import { open, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { InputError, quoted } from '#libs/base/findings';
import { tooMuchPacked, unreadableArchive } from './archive-errors.js';
import type { ByteSource } from './bytes.js';

const WORKBOOK_PARTS = ['[Content_Types].xml', 'xl/workbook.xml', 'mimetype'];
const FOLDER_OR_LITTER = /\/$|^__MACOSX\/|(^|\/)(\.DS_Store|Thumbs\.db)$/;

/** A zip file's entries; or, if it is a workbook, the zip file itself as one entry with no name. */
export async function* zipEntries(
  source: ByteSource,
  maxEntries: number,
): AsyncGenerator<{ name?: string; source: AsyncIterable<Uint8Array> }, void, void> {
  // A zip file's index is at its end, so it waits on disk: in a file with no name, which not even a crash leaves behind.
  const path = join(tmpdir(), `clearpost-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  try {
    await rm(path);
    await writeFile(file, source);
    const zip = await yauzl.fromFdPromise(file.fd, { autoClose: false }).catch(blameArchive);
    const entries = await listed(zip, maxEntries).catch(blameArchive);
    if (entries.some(({ fileName }) => WORKBOOK_PARTS.includes(fileName)))
      return yield { source: file.createReadStream({ start: 0, autoClose: false }) };
    const files = entries.filter(({ fileName }) => !FOLDER_OR_LITTER.test(fileName));
    if (!files.length) throw unreadableArchive('it holds no file');
    for (const entry of files) yield { name: entry.fileName, source: checked(zip, entry) };
  } finally {
    await file.close();
  }
}

async function listed(zip: ZipFile, maxEntries: number): Promise<Entry[]> {
  if (zip.entryCount > maxEntries) throw tooMuchPacked(`${maxEntries} files`);
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) entries.push(entry);
  return entries;
}

/** yauzl does not verify checksums. */
async function* checked(zip: ZipFile, entry: Entry): AsyncGenerator<Uint8Array> {
  if (entry.isEncrypted()) throw unreadableArchive(`${quoted(entry.fileName)} has a password`);
  let checksum = 0;
  try {
    const stream: AsyncIterable<Buffer> = await zip.openReadStreamPromise(entry);
    for await (const bytes of stream) {
      checksum = crc32(bytes, checksum);
      yield bytes;
    }
  } catch (error) {
    blameArchive(error);
  }
  if (checksum !== entry.crc32) throw unreadableArchive(`${quoted(entry.fileName)} fails its checksum`);
}

function blameArchive(error: unknown): never {
  const isOursOrTheSystems = error instanceof InputError || !(error instanceof Error) || 'syscall' in error;
  throw isOursOrTheSystems ? error : unreadableArchive(error.message.replace(/\.$/, ''));
}
