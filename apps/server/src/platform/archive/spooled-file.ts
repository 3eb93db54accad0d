import { createHash, randomUUID } from 'node:crypto';
import { type FileHandle, mkdir, open, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import type { ByteSource } from '#libs/files/text';
import { Problem } from '../http/problem.js';
import type { ArchiveSettings } from './archive.settings.js';

const READ_BYTES = 2 ** 18;

/** A file on its way in or out, held on disk so that it can be hashed and read more than once. Close it when done. */
export class SpooledFile {
  private constructor(
    private readonly handle: FileHandle,
    readonly name: string,
    readonly size: number,
    readonly sha256: string,
  ) {}

  static async from(name: string, source: ByteSource, settings: ArchiveSettings): Promise<SpooledFile> {
    const handle = await openNameless(settings.dataDir);
    const hash = createHash('sha256');
    let size = 0;
    try {
      for await (const bytes of source) {
        size += bytes.length;
        requireAllowedSize(size, settings);
        hash.update(bytes);
        await handle.appendFile(bytes);
      }
    } catch (error) {
      await handle.close();
      throw error;
    }
    return new SpooledFile(handle, name, size, hash.digest('hex'));
  }

  async *read(bytesAtOnce = READ_BYTES): AsyncGenerator<Buffer> {
    for (let position = 0; position < this.size;) {
      const buffer = Buffer.allocUnsafe(Math.min(bytesAtOnce, this.size - position));
      const { bytesRead } = await this.handle.read({ buffer, position });
      if (!bytesRead) throw new Error(`The spooled copy of ${this.name} is shorter than it was written`);
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}

export function requireAllowedSize(size: number, { maxFileMegabytes }: ArchiveSettings): void {
  if (size <= maxFileMegabytes * 2 ** 20) return;
  throw new Problem(
    413,
    `The file is larger than ${maxFileMegabytes} MB. Split it, or raise CLEARPOST_MAX_FILE_MEGABYTES.`,
  );
}

/** Unlinked at once, so that not even `kill -9` leaves it behind. */
async function openNameless(dataDir: string): Promise<FileHandle> {
  await mkdir(dataDir, { recursive: true });
  const path = join(dataDir, `.spool-${randomUUID()}`);
  const handle = await open(path, 'ax+', 0o600);
  await unlink(path);
  return handle;
}
