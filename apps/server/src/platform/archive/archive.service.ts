import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import * as zlib from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import type { ByteSource } from '#libs/files/text';
import { rows, type Transaction } from '../database/sql.js';
import { ArchiveSettings } from './archive.settings.js';
import { requireAllowedSize, SpooledFile } from './spooled-file.js';

const deflate = promisify(zlib.deflate);
const inflate = promisify(zlib.inflate);

const CHUNK_BYTES = 2 ** 21;

/** Every file sent or received, byte for byte, in the database so that every node can read it. Found by its SHA-256. */
@Injectable()
export class Archive {
  constructor(
    private readonly db: DataSource,
    private readonly settings: ArchiveSettings,
  ) {}

  requireAllowedSize(size: number): void {
    requireAllowedSize(size, this.settings);
  }

  spoolIncoming(name: string, source: ByteSource): Promise<SpooledFile> {
    return SpooledFile.from(name, source, this.settings);
  }

  /** The limit on size is for files that come in. What was accepted must be stored, answered and sent. */
  spoolOurOwn(name: string, source: ByteSource): Promise<SpooledFile> {
    return SpooledFile.from(name, source, { ...this.settings, maxFileMegabytes: Infinity });
  }

  /** Storing the same bytes again does nothing. */
  async store(tx: Transaction, file: SpooledFile): Promise<void> {
    const insert = 'INSERT INTO archived_files (sha256, size) VALUES ($1, $2) ON CONFLICT DO NOTHING RETURNING 1';
    if (!(await rows(tx, insert, [file.sha256, file.size])).length) return;
    let position = 0;
    for await (const bytes of file.read(CHUNK_BYTES)) {
      const deflated = await deflate(bytes, { level: 1 });
      await tx.query('INSERT INTO archived_chunks (sha256, position, deflated) VALUES ($1, $2, $3)', [
        file.sha256,
        position++,
        deflated,
      ]);
    }
  }

  /** Throws before the last chunk if the bytes no longer have their hash, so a damaged file is never given whole. */
  async *read(sha256: string, db = this.db.manager): AsyncGenerator<Buffer> {
    const hash = createHash('sha256');
    let bytes = await this.chunk(db, sha256, 0);
    for (let position = 1; bytes; position++) {
      hash.update(bytes);
      const next = await this.chunk(db, sha256, position);
      if (!next) break;
      yield bytes;
      bytes = next;
    }
    if (hash.digest('hex') !== sha256) throw new Error(`The archived file ${sha256} is missing or altered`);
    if (bytes) yield bytes;
  }

  private async chunk(db: EntityManager, sha256: string, position: number): Promise<Buffer | undefined> {
    const select = 'SELECT deflated FROM archived_chunks WHERE sha256 = $1 AND position = $2';
    const [row] = await rows<{ deflated: Buffer }>(db, select, [sha256, position]);
    return row && inflate(row.deflated);
  }
}
