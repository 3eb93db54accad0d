import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeBatch } from '#libs/occ/instructions';
import { sampleDay, writeDropCopy } from '#simulator/cfe/index';
import type { Simulator } from '#simulator/index';
import type { DemoClock } from './clock.js';
import { dayOfInstructions } from './instructions.js';
import { stockLoanUpTo } from './stock-loan.js';

const PATIENCE_MS = 120_000;

/** Plays the day so far as a back office would: through the API, and nothing else. */
export async function playDay(url: string, adminKey: string, simulator: Simulator, clock: DemoClock): Promise<void> {
  const { key } = await caller(url, adminKey)<{ key: string }>('POST', 'keys', {
    name: 'back-office',
    role: 'submitter',
  });
  const call = caller(url, key);
  const list = async (path: string) => (await call<{ items: { id: string; pending?: boolean }[] }>('GET', path)).items;
  const { morning, midday, afterTheClose, atOcc, keyedInAtOcc } = dayOfInstructions(clock.businessDate);
  const stockLoan = stockLoanUpTo(clock.businessDate);

  async function exchangeWithOcc(): Promise<void> {
    await call('POST', 'batches');
    await until('OCC to answer', async () => {
      await call('POST', 'dds/pulls');
      return !(await list('instructions?status=queued,batched,sent')).length;
    });
  }

  simulator.setUp(atOcc);
  await simulator.sendStockLoanDays(stockLoan.history);
  clock.skipTo('09:10');
  await call('POST', 'uploads?name=morning.jsonl', asLines(withReferences('am', morning)));
  await exchangeWithOcc();
  await call('POST', 'stock-loan/books?name=loan-desk.jsonl', asLines(stockLoan.books));

  clock.skipTo('13:20');
  // It does not pass through Clearpost, so its answer matches nothing.
  await writeFile(join(simulator.folders.submissions, 'keyed-in.xml'), writeBatch([keyedInAtOcc]));
  await simulator.settle();
  for (const instruction of withReferences('desk', midday)) await call('POST', 'instructions', instruction);
  await call('POST', `give-ups/${(await list('give-ups')).at(-1)?.id}/claim`, { account: { type: 'C' } });
  await exchangeWithOcc();

  clock.skipTo('16:05');
  for (const file of stockLoan.soFar)
    await call('POST', `dds/files?name=simulator-stock-loan-${file.name}`, [...file.chunks()].join(''));
  await call('POST', 'fills/files?name=simulator-drop-copy.log', writeDropCopy(sampleDay(clock.businessDate)));
  // One transfer is left waiting for the other firm; those that the user sends are answered soon.
  simulator.configure({ contraDelayMs: 3_600_000 });
  await call('POST', 'uploads?name=expiry.jsonl', asLines(withReferences('pm', afterTheClose)));
  await exchangeWithOcc();
  simulator.configure({ contraDelayMs: 10_000 });
  await until('the stock-loan book to be balanced', async () =>
    (await list('stock-loan/days')).every(({ pending }) => !pending),
  );
}

const asLines = (records: object[]) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

const withReferences = (desk: string, instructions: object[]) =>
  instructions.map((instruction, index) => ({
    ...instruction,
    reference: `${desk}/${String(index + 1).padStart(4, '0')}`,
  }));

const caller =
  (url: string, key: string) =>
  async <Answer>(method: string, path: string, body?: object | string): Promise<Answer> => {
    const response = await fetch(`${url}/v1/${path}`, {
      method,
      headers: { authorization: `Bearer ${key}` },
      body: typeof body === 'object' ? JSON.stringify(body) : body,
    });
    if (!response.ok) throw new Error(`The demo's ${method} /v1/${path} was refused: ${await response.text()}`);
    return (await response.json()) as Answer;
  };

async function until(what: string, isDone: () => Promise<boolean>): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while (!(await isDone())) {
    if (Date.now() > deadline) throw new Error(`The demo waited in vain for ${what}.`);
    await sleep(100);
  }
}
