import { Injectable, Module } from '@nestjs/common';
import pg from 'pg';
import { poolOptions } from '../database/connection.js';
import { DatabaseSettings } from '../database/database.settings.js';
import { log } from '../process/log.js';

/** BullMQ's own connections, so that busy requests cannot keep a worker from renewing its locks. */
@Injectable()
export class QueuePool {
  readonly pool: pg.Pool;

  constructor(settings: DatabaseSettings) {
    this.pool = new pg.Pool({ ...poolOptions(settings, { parameters: { search_path: 'bullmq' } }), max: 6 });
    this.pool.on('error', (err) => log.warn({ err }, 'Lost a queue connection'));
  }

  /** No lifecycle hook, since it must come after every queue's own. */
  close(): Promise<void> {
    return this.pool.end();
  }
}

@Module({ providers: [QueuePool], exports: [QueuePool] })
export class QueuePoolModule {}
