import { type Queue, Worker } from 'bullmq';
import { log } from '../process/log.js';

/** A worker for the queue's jobs, which are known by their names alone. */
export async function startWorker(
  queue: Queue,
  process: (name: string) => Promise<void>,
  { concurrency, lockSeconds }: { concurrency: number; lockSeconds: number },
): Promise<Worker> {
  const lockDuration = lockSeconds * 1000;
  const worker = new Worker(queue.name, ({ name }) => process(name), {
    connection: queue.opts.connection,
    concurrency,
    lockDuration,
    stalledInterval: lockDuration,
    runRetryDelay: 1000,
    autorun: false,
  });
  const complain = (err: unknown) => log.warn({ err, queue: queue.name }, 'A job worker failed');
  worker.on('error', complain);
  worker.on('failed', (job, err) => log.error({ err, queue: queue.name, job: job?.name }, 'A job failed'));
  // BullMQ outlasts any absence of the database but one at its first connection, which it never tries again.
  await worker.waitUntilReady().catch(async (error: unknown) => {
    await worker.close(true);
    throw error;
  });
  worker.run().catch(complain);
  return worker;
}
