import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Calendar } from '#libs/base/calendar';
import { writeBatch } from '#libs/occ/instructions';
import { sampleDay, writeDropCopy } from '#simulator/cfe/index';
import type { Simulator } from '#simulator/index';
import { type Api, type InstructionInput } from '../api.js';
import type { DemoClock } from './clock.js';
import { expiryOn } from './expiry.js';
import { dayOfInstructions } from './instructions.js';
import { stockLoanUpTo } from './stock-loan.js';

const PATIENCE_MS = 120_000;

type FilePath = '/v1/uploads' | '/v1/stock-loan/books' | `/v1/${'dds' | 'fills' | 'positions' | 'prices'}/files`;

/** Plays the day so far as a back office would: through the API, and nothing else. */
export async function playDay(admin: Api, simulator: Simulator, clock: DemoClock): Promise<void> {
  const { key } = await admin.post('/v1/keys', { body: { name: 'back-office', role: 'submitter' } });
  const api = admin.withKey(key);
  const handIn = (path: FilePath, name: string, file: string) => api.post(path, { query: { name }, file });
  const { morning, midday, afterTheClose, atOcc, keyedInAtOcc } = dayOfInstructions(clock.businessDate);
  const stockLoan = stockLoanUpTo(clock.businessDate);
  const expiry = expiryOn(clock.businessDate);

  const pullUntil = (what: string, isDone: () => Promise<boolean>) =>
    until(what, async () => {
      await api.post('/v1/dds/pulls');
      return isDone();
    });

  async function exchangeWithOcc(): Promise<void> {
    await api.post('/v1/batches');
    await pullUntil('OCC to answer', async () => {
      return !(await api.all('/v1/instructions', { query: { status: 'queued,batched,sent' } })).length;
    });
  }

  simulator.setUp(atOcc);
  simulator.setUp(expiry.lastNight);
  simulator.publish({ businessDate: new Calendar().previous(clock.businessDate), reports: ['positions', 'prices'] });
  await pullUntil("last night's positions", async () => (await api.all('/v1/positions/books')).length > 0);
  await simulator.sendStockLoanDays(stockLoan.history);
  clock.skipTo('09:10');
  await handIn('/v1/uploads', 'morning.jsonl', asLines(withReferences('am', morning)));
  await exchangeWithOcc();
  await handIn('/v1/stock-loan/books', 'loan-desk.jsonl', asLines(stockLoan.books));

  clock.skipTo('13:20');
  // It does not pass through Clearpost, so its answer matches nothing.
  await writeFile(join(simulator.folders.submissions, 'keyed-in.xml'), writeBatch([keyedInAtOcc]));
  await simulator.settle();
  for (const instruction of withReferences('desk', midday))
    await api.post('/v1/instructions', { body: instruction as InstructionInput });
  const { id = '' } = (await api.all('/v1/give-ups')).at(-1) ?? {};
  await api.post('/v1/give-ups/{id}/claim', { path: { id }, body: { account: { type: 'C' } } });
  await exchangeWithOcc();

  clock.skipTo('16:05');
  for (const file of stockLoan.soFar)
    await handIn('/v1/dds/files', `simulator-stock-loan-${file.name}`, [...file.chunks()].join(''));
  await handIn('/v1/fills/files', 'simulator-drop-copy.log', writeDropCopy(sampleDay(clock.businessDate)));
  simulator.setUp({ positions: [expiry.tradedToday] });
  await handIn('/v1/positions/files', 'positions.jsonl', asLines(expiry.positions));
  await handIn('/v1/prices/files', 'closes.jsonl', asLines(expiry.estimates));
  // One transfer is left waiting for the other firm; those that the user sends are answered soon.
  simulator.configure({ contraDelayMs: 3_600_000 });
  await handIn('/v1/uploads', 'expiry.jsonl', asLines(withReferences('pm', afterTheClose)));
  await exchangeWithOcc();
  simulator.configure({ contraDelayMs: 10_000 });
  await api.post('/v1/expiries/{date}/decisions/files', {
    path: { date: clock.businessDate },
    query: { name: 'holders.jsonl' },
    file: asLines(expiry.decisions),
  });
  const symbols = expiry.occCloses.map(({ symbol }) => symbol);
  simulator.setUp({ prices: expiry.estimates });
  simulator.setUp({ prices: expiry.occCloses });
  simulator.publish({ businessDate: clock.businessDate, reports: ['prices'], symbols });
  await pullUntil("OCC's first closes", async () =>
    (await api.all('/v1/prices')).some(({ estimate, stale }) => !estimate && !stale),
  );
  await until('the stock-loan book to be balanced', async () =>
    (await api.all('/v1/stock-loan/days')).every(({ pending }) => !pending),
  );
}

const asLines = (records: object[]) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

const withReferences = <Given extends object>(desk: string, instructions: Given[]) =>
  instructions.map((instruction, index) => ({
    ...instruction,
    reference: `${desk}/${String(index + 1).padStart(4, '0')}`,
  }));

async function until(what: string, isDone: () => Promise<boolean>): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while (!(await isDone())) {
    if (Date.now() > deadline) throw new Error(`The demo waited in vain for ${what}.`);
    await sleep(100);
  }
}
