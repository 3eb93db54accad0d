// One server or worker, as `clearpost serve` and `clearpost worker` start it, but on the run's clock.
import { setTimeout as sleep } from 'node:timers/promises';
import { getQueueToken } from '@nestjs/bullmq';
import type { Queue } from 'bullmq';
import { complaintOf } from '#server/complaint';
import { SWEEPS, Sweeps } from '#server/platform/jobs/sweeps.service';
import { type Node, startNode, startServer } from '#server/service';
import { settingsSchema } from '#server/settings';

export interface NodeOrders {
  role: 'server' | 'worker';
  settings: object;
  clockOffsetMs: number;
}

export type NodeNews = { is: 'ready'; url?: string } | { is: 'refusing-to-start' } | { is: 'sound' };

const PULSE = 'chaos-pulse';

const tell = (news: NodeNews) => new Promise((resolve) => process.send?.(news, resolve));

/** Ends once this node has taken a job, has run each of its sweeps to the end, and has seen each schedule go on. */
async function proveSound(sweeps: Sweeps, queue: Queue, hasTakenJob: () => boolean): Promise<void> {
  // Any node may take these, so there are several.
  while (!hasTakenJob()) await Promise.all([sleep(100), ...Array.from({ length: 8 }, () => sweeps.wake(PULSE))]);
  for (const name of sweeps.names) await sweeps.run(name);
  const since = Date.now();
  while ((await queue.getJobSchedulers()).some(({ next = 0 }) => next < since)) await sleep(200);
  await tell({ is: 'sound' });
}

async function start({ role, settings: given, clockOffsetMs }: NodeOrders): Promise<Node & { url?: string }> {
  const settings = settingsSchema.parse(given);
  const clock = { now: () => new Date(Date.now() + clockOffsetMs) };
  try {
    return await (role === 'server' ? startServer(settings, clock) : startNode(settings, { jobs: true }, clock));
  } catch (error) {
    const complaint = complaintOf(error);
    if (!complaint) throw error;
    console.error(complaint);
    await tell({ is: 'refusing-to-start' });
    process.exit(1);
  }
}

const orphaned = () => process.exit(1);
process.on('disconnect', orphaned);

const node = await start(JSON.parse(process.argv[2] ?? '') as NodeOrders);
const sweeps = node.app.get(Sweeps);
let pulses = 0;
sweeps.define({ name: PULSE, schedule: [], run: () => Promise.resolve(void pulses++) });
process.on('message', () => {
  const before = pulses;
  void proveSound(sweeps, node.app.get(getQueueToken(SWEEPS)), () => pulses > before);
});
// No `process.exit`: like the real commands, it must run out of things to do.
process.once('SIGTERM', () => void node.stop().then(() => process.off('disconnect', orphaned).disconnect()));
await tell({ is: 'ready', url: node.url });
