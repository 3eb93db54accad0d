import type { DataSource } from 'typeorm';
import type { DatabaseSettings } from '../../platform/database/database.settings.js';
import { inThread } from '../../platform/process/in-thread.js';
import { mostLines } from '../books/book-pages.js';
import { holdingsOf } from '../ledger/holdings.js';
import type { Request } from '../queue/queue.js';
import type { Outcome } from '../results/results.service.js';
import { balanceDay } from './balance-day.js';

/** Below this, starting a thread costs more than it saves. */
const THREAD_FROM_MESSAGES = 10_000;

export interface ToThread {
  settings: DatabaseSettings;
  request: Request;
}

/** A large day is balanced in a thread, out of the way of requests. */
export async function balanceAside(db: DataSource, work: ToThread, signal: AbortSignal): Promise<Outcome | undefined> {
  const size = await sizeOf(db, work.request);
  if (size < THREAD_FROM_MESSAGES) return balanceDay(db, work.request);
  const script = new URL('./balance-day.thread.js', import.meta.url);
  return inThread(script, { workerData: work, resourceLimits: heapFor(size), signal });
}

/**
 * V8 lets a heap grow to four times what is in use, but to under twice if its limit is below 2 GB. A day needs about
 * a tenth of this limit: the rest is room for one on which everything breaks.
 */
const heapFor = (size: number) => ({
  maxOldGenerationSizeMb: Math.max(1536, size / 300),
  maxYoungGenerationSizeMb: 12,
});

/** The messages of the day and of the last one before it, and the lines of its books. */
async function sizeOf(db: DataSource, { member, businessDate }: Request): Promise<number> {
  const soFar = (await holdingsOf(db.manager, member)).filter((holding) => holding.businessDate <= businessDate);
  const booked = await mostLines(db.manager, { member, businessDate });
  return soFar.slice(-2).reduce((sum, { messages }) => sum + messages, booked);
}
