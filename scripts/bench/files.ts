import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '#cli/api';
import { type Part, timed } from './bench.js';
import { instructionsFile, tradesFile } from './inputs.js';
import { clearpost } from './processes.js';
import { compared, count, memory } from './result.js';
import { deliver, handIn, requireEqual, withService } from './service.js';

export const store: Part = async (bench) => {
  const trades = bench.size(325_000);
  const file = await tradesFile(bench, trades);
  const { measured, parsed, megabytes } = await bench.medians(async () => ({
    parsed: (await clearpost('parse', file)).seconds,
    ...(await withService(bench, async (api) => ({ measured: await timed(() => handIn(api, file, trades)) }))),
  }));
  const work = `${count(trades)} trades, from file to committed rows`;
  return [compared(work, { measured, baseline: ['`parse`', parsed], atMost: 2.5 }), memory(work, megabytes, 600)];
};

export const upload: Part = async (bench) => {
  const instructions = bench.size(100_000);
  const file = await instructionsFile(bench, instructions);
  const { delivered, recorded, built } = await bench.medians(async () => ({
    built: (await clearpost('build', file)).seconds,
    ...(await withService(bench, (api, dataDir) => send(api, join(dataDir, 'outbound'), file, instructions), {
      CLEARPOST_BATCHES_EVERY_SECONDS: '0',
    })),
  }));
  const work = `${count(instructions)} instructions, from upload to delivered file`;
  return [
    compared(work, { measured: delivered, baseline: ['`build`', built], atMost: 4 }),
    compared('The same, until each is recorded as sent', { measured: recorded, baseline: ['`build`', built] }),
  ];
};

async function send(api: Api, outbound: string, file: string, instructions: number) {
  const work = async () => {
    await api.post('/v1/uploads', { file: createReadStream(file) });
    requireEqual('Instructions delivered', await deliver(api), instructions);
  };
  const arrival = async () => {
    while (!readdirSync(outbound).some((name) => name.endsWith('.xml'))) await sleep(50, undefined, { ref: false });
  };
  const [recorded, delivered] = await Promise.all([timed(work), timed(arrival)]);
  return { recorded, delivered };
}
