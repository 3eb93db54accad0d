import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import type { Api } from '#cli/api';
import { type Bench, type Part, timed } from './bench.js';
import { BUSINESS_DATE, MEMBER } from './inputs.js';
import { clearpost } from './processes.js';
import { compared, count, median, memory, milliseconds } from './result.js';
import { requireEqual, withService } from './service.js';
import { steadyLoad } from './submissions.js';

const SERIES_A_ROOT = 100;
const REQUESTS = 31;
const path = { date: BUSINESS_DATE };

const rootOf = (index: number) =>
  `R${Math.floor(index / SERIES_A_ROOT)
    .toString(26)
    .replace(/\d/g, (digit) => 'qrstuvwxyz'.charAt(Number(digit)))
    .toUpperCase()}`;

/** Calls and puts at 50 strikes around a close of 100, which the planner reads from the same file. */
function seriesOf(index: number) {
  const strike = String(75 + ((index % SERIES_A_ROOT) >> 1));
  return { symbol: rootOf(index), kind: index % 2 ? 'put' : 'call', contractDate: BUSINESS_DATE, strike };
}

const positionsFile = (bench: Bench, positions: number) =>
  bench.file(`positions-${positions}.csv`, (file) => {
    const rowOf = (_: unknown, index: number) =>
      `${MEMBER},C,${Object.values(seriesOf(index)).join()},${1000 + (index % 500)},100.25\n`;
    return writeFile(
      file,
      `Member,Account type,Symbol,Kind,Contract date,Strike,Long,Close\n${Array.from({ length: positions }, rowOf).join('')}`,
    );
  });

async function handInPrices(api: Api, positions: number): Promise<void> {
  const roots = Array.from({ length: Math.ceil(positions / SERIES_A_ROOT) }, (_, index) =>
    rootOf(index * SERIES_A_ROOT),
  );
  await api.post('/v1/prices/files', { file: `Symbol,Close\n${roots.map((root) => `${root},100.25\n`).join('')}` });
}

async function handInPositions(api: Api, file: string, positions: number): Promise<void> {
  requireEqual(
    'Positions stored',
    (await api.post('/v1/positions/files', { file: createReadStream(file) })).count,
    positions,
  );
}

async function workExpiry(bench: Bench, positions: number) {
  const file = await positionsFile(bench, positions);
  return withService(bench, async (api) => {
    await handInPrices(api, positions);
    const stored = await timed(() => handInPositions(api, file, positions));
    const look = async () => {
      requireEqual(
        'Positions on the worksheet',
        (await api.get('/v1/expiries/{date}', { path })).totals.positions,
        positions,
      );
      await api.get('/v1/expiries/{date}/positions', { path });
    };
    const workedOut = stored + (await timed(look));
    const times: number[] = [];
    while (times.length < REQUESTS) times.push(1000 * (await timed(look)));
    return { stored, workedOut, page: median(times) };
  });
}

export const expiry: Part = async (bench) => {
  const [few, many] = [bench.size(2000), bench.size(200_000)];
  const { planned, small, stored, workedOut, page, megabytes } = await bench.medians(async () => ({
    planned: (await clearpost('plan-expiry', await positionsFile(bench, many))).seconds,
    small: (await workExpiry(bench, few)).page,
    ...(await workExpiry(bench, many)),
  }));
  const work = `${count(many)} expiring positions, from file to committed rows`;
  return [
    compared(work, { measured: stored, baseline: ['`plan-expiry`', planned], atMost: 3 }),
    compared('The same, until their worksheet is worked out', {
      measured: workedOut,
      baseline: ['`plan-expiry`', planned],
    }),
    memory('The same', megabytes, 600),
    compared('A page of that worksheet, and its totals', {
      measured: page,
      baseline: [count(few), small],
      unit: milliseconds,
      atMost: 3,
    }),
  ];
};

/** Every submission is a declaration on another position, so each is looked up, valued and put on the worksheet. */
export const book: Part = async (bench) => {
  const positions = bench.size(200_000);
  const file = await positionsFile(bench, positions);
  const rateOf = async (hasBook: boolean) => {
    let next = 0;
    const declaration = () => ({
      type: 'do-not-exercise',
      account: { member: MEMBER, type: 'C' },
      instrument: seriesOf(next++ % positions),
      quantity: 1,
    });
    const measure = async (api: Api, _dataDir: string, url: string) => {
      if (hasBook) {
        await handInPrices(api, positions);
        await handInPositions(api, file, positions);
        await api.get('/v1/expiries/{date}', { path });
      }
      const { key } = await api.post('/v1/keys', { body: { name: 'back-office', role: 'submitter' } });
      return steadyLoad(bench, { url, key, next: declaration });
    };
    return (await withService(bench, measure, { CLEARPOST_BATCHES_EVERY_SECONDS: '0' })).rate;
  };
  const { without, measured } = await bench.medians(async () => ({
    without: await rateOf(false),
    measured: await rateOf(true),
  }));
  const unit = (rate: number) => `${count(rate)} a second`;
  return [
    compared(`Single declarations, checked against ${count(positions)} positions`, {
      measured,
      baseline: ['no positions', without],
      unit,
      atLeast: 0.5,
    }),
  ];
};
