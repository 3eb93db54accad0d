import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { z } from 'zod';
import { StartError } from '../../platform/process/start-error.js';

/**
 * A backup is gzip over lines of text: this header as JSON, then the rows of each table in the text format of
 * PostgreSQL's COPY, each table closed by `END_OF_TABLE`. It does not depend on PostgreSQL's version.
 */
export const Header = z.object({
  format: z.literal('clearpost-backup'),
  version: z.literal(1),
  release: z.string(),
  takenAt: z.string(),
  migrations: z.array(z.string()),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  sequences: z.array(z.object({ name: z.string(), value: z.string() })),
});
export type Header = z.output<typeof Header>;

export const END_OF_TABLE = '\\.\n';

const NEWLINE = 0x0a;

/** Reads a backup from start to end. gzip's own checksum, at the very end, vouches for all of it. */
export class BackupReader {
  private readonly chunks: AsyncIterator<Buffer, undefined>;
  private pending = Buffer.alloc(0);

  constructor(private readonly path: string) {
    const unpacked = pipeline(createReadStream(path), createGunzip({ chunkSize: 2 ** 20 }), () => {});
    this.chunks = unpacked[Symbol.asyncIterator]();
  }

  async header(): Promise<Header> {
    const lines = await this.wholeLines();
    const end = lines.indexOf(NEWLINE) + 1;
    this.putBack(lines.subarray(end));
    try {
      return Header.parse(JSON.parse(lines.toString('utf8', 0, end)));
    } catch {
      throw this.unreadable('it does not begin as a backup of this or an earlier release does');
    }
  }

  async *nextTable(): AsyncGenerator<Buffer> {
    for (;;) {
      const lines = await this.wholeLines();
      const end = Buffer.concat([Buffer.of(NEWLINE), lines]).indexOf(`\n${END_OF_TABLE}`);
      if (end < 0) yield lines;
      else {
        this.putBack(lines.subarray(end + END_OF_TABLE.length));
        yield lines.subarray(0, end);
        return;
      }
    }
  }

  async requireEnd(): Promise<void> {
    if (this.pending.length || (await this.next())) throw this.unreadable('it goes on past its last table');
  }

  private async wholeLines(): Promise<Buffer> {
    while (!this.pending.includes(NEWLINE)) {
      const chunk = await this.next();
      if (!chunk) throw this.unreadable('it ends too soon');
      this.pending = Buffer.concat([this.pending, chunk]);
    }
    const end = this.pending.lastIndexOf(NEWLINE) + 1;
    const lines = this.pending.subarray(0, end);
    this.pending = this.pending.subarray(end);
    return lines;
  }

  private putBack(bytes: Buffer): void {
    this.pending = Buffer.concat([bytes, this.pending]);
  }

  private async next(): Promise<Buffer | undefined> {
    const result = await this.chunks.next().catch((error: Error) => {
      throw this.unreadable(error.message);
    });
    return result.done ? undefined : result.value;
  }

  private unreadable(why: string): StartError {
    return new StartError(`${this.path} cannot be restored: ${why}. Nothing was changed.`);
  }
}
