import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import autocannon from 'autocannon';
import { type Api, type InstructionInput } from '#cli/api';
import { type Bench, type Part, timed } from './bench.js';
import { instruction, tradesFile } from './inputs.js';
import { script, startListener } from './processes.js';
import { compared, count, milliseconds } from './result.js';
import { deliver, handIn, requireEqual, withService } from './service.js';

const CONNECTIONS = 32;
const OTHER_MEMBER = '00551';
let submitted = 0;

interface Target {
  url: string;
  key: string;
  /** By default, the demo's mix. */
  next?: (number: number) => object;
}

/** Submits new instructions, each with its idempotency key, for as long as `during` lasts. */
async function submitDuring({ url, key, next = instruction }: Target, during: () => Promise<unknown>) {
  const latencies: number[] = [];
  const setupRequest = (request: autocannon.Request) => ({
    ...request,
    headers: {
      authorization: `Bearer ${key}`,
      'content-type': 'application/json',
      'idempotency-key': `key-${++submitted}`,
    },
    body: JSON.stringify(next(submitted)),
  });
  const options = { connections: CONNECTIONS, duration: 3600, timeout: 120, sampleInt: 100 };
  const { errors, non2xx, duration } = await new Promise<autocannon.Result>((resolve, reject) => {
    const requests = [{ method: 'POST' as const, path: '/v1/instructions', setupRequest }];
    const load = autocannon({ url, requests, ...options }, (error: Error | null, result) =>
      error ? reject(error) : resolve(result),
    );
    load.on('response', (_client, _status, _bytes, latency) => latencies.push(latency));
    void during()
      .catch(reject)
      .finally(() => load.stop());
  });
  requireEqual('Failed submissions', errors + non2xx, 0);
  const p99 = latencies.sort((a, b) => a - b)[Math.floor(latencies.length * 0.99)] ?? NaN;
  return { rate: latencies.length / duration, p99 };
}

export async function steadyLoad(bench: Bench, target: Target) {
  await submitDuring(target, () => sleep(bench.size(10_000)));
  return submitDuring(target, () => sleep(bench.size(15_000)));
}

async function bareRate(bench: Bench): Promise<number> {
  const server = await startListener(
    [script('baselines/one-insert.js'), join(bench.folder, 'bare')],
    join(bench.folder, 'bare.log'),
  );
  return (await steadyLoad(bench, { url: server.url, key: 'unchecked' }).finally(() => server.stop())).rate;
}

/** How long another member's instruction takes from submission to delivered file, at worst, until `load` ends. */
async function slowestDelivery(api: Api, load: Promise<unknown>): Promise<number> {
  const times: number[] = [];
  const ended = load.then(() => true);
  do times.push(await timed(() => deliverOne(api)));
  while (!(await Promise.race([ended, sleep(2000, false)])));
  return Math.max(...times);
}

async function deliverOne(api: Api): Promise<void> {
  const account = { member: OTHER_MEMBER, type: 'C' } as const;
  await api.post('/v1/instructions', { body: { ...instruction(++submitted), account } as InstructionInput });
  requireEqual('Instructions delivered', await deliver(api, OTHER_MEMBER), 1);
}

export const submit: Part = async (bench) => {
  const trades = bench.size(325_000);
  const file = await tradesFile(bench, trades);
  const measure = async (api: Api, _dataDir: string, url: string) => {
    const { key } = await api.post('/v1/keys', { body: { name: 'back-office', role: 'submitter' } });
    const target = { url, key };
    const idle = await steadyLoad(bench, target);
    let [load, delivery] = [NaN, NaN];
    const busy = await submitDuring(target, async () => {
      const loading = timed(() => handIn(api, file, trades));
      [load, delivery] = await Promise.all([loading, slowestDelivery(api, loading)]);
    });
    return { rate: idle.rate, idle: idle.p99, busy: busy.p99, load, delivery };
  };
  const { bare, rate, idle, busy, load, delivery } = await bench.medians(async () => ({
    bare: await bareRate(bench),
    ...(await withService(bench, measure, { CLEARPOST_BATCHES_EVERY_SECONDS: '0' })),
  }));
  const unit = (value: number) => `${count(value)} a second`;
  return [
    compared(`POST /v1/instructions on ${CONNECTIONS} connections`, {
      measured: rate,
      baseline: ['bare Fastify', bare],
      unit,
      atLeast: 1 / 3,
    }),
    compared(`Its p99 while ${count(trades)} trades load`, {
      measured: busy,
      baseline: ['no load', idle],
      unit: milliseconds,
      atMost: 5,
    }),
    compared('The slowest batch meanwhile', { measured: delivery, baseline: ['the load', load] }),
  ];
};
