import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import pg from 'pg';
import type { Api } from '#cli/api';
import { Calendar } from '#libs/base/calendar';
import { EmbeddedDatabase } from '#server/platform/database/embedded/embedded-database';
import { type SimulatedDay, type SimulatedFile, stockLoanDays } from '#simulator/stock-loan/index';
import { type Bench, type Part, timed } from './bench.js';
import { MEMBER } from './inputs.js';
import { compared, count, memory } from './result.js';
import { handIn, requireEqual, until, withService } from './service.js';

const FIRST_DAY = '2026-06-01';
const HISTORY_DAYS = 60;
/** Whole days would fill 15 GB. */
const HISTORY_KEEPS_ONE_IN = 10;

export const reconcile: Part = async (bench) => {
  const size = bench.size(100_000);
  const days = stockLoanDays({ member: MEMBER, firstDay: FIRST_DAY, positions: size, trades: size });
  const { alone, withHistory, copies, megabytes } = await withService(bench, async (api, dataDir) => {
    const nextDay = () => receive(bench, api, days.next().value as SimulatedDay);
    // The first day has no day before it to read.
    await nextDay();
    const alone = await bench.medians(nextDay);
    const copies = await addHistory(dataDir);
    return { alone, copies, withHistory: await bench.medians(nextDay) };
  });
  const row = (work: string, { stored, balanced }: typeof alone) =>
    compared(work, { measured: balanced, baseline: ['storing them', stored], atMost: 1 });
  const work = `Reconcile a day of ${count(size)} positions and as many trades`;
  return [
    row(work, alone),
    row(`The same, with ${HISTORY_DAYS} more days behind it, of ${count(copies)} messages in all`, withHistory),
    memory(work, megabytes, 600),
  ];
};

/** The two large files come together, as from one pull, so that balancing starts only when both are stored. */
async function receive(bench: Bench, api: Api, { businessDate, files }: SimulatedDay) {
  const pathOf = ({ name }: SimulatedFile) => join(bench.folder, name);
  const store = (some: SimulatedFile[]) => Promise.all(some.map((file) => handIn(api, pathOf(file), file.messages)));
  const isLarge = ({ kind }: SimulatedFile) => kind === 'positions' || kind === 'trades';
  const balance = () =>
    until(async () => !(await api.get('/v1/stock-loan/marks/total', { query: { businessDate } })).pending);

  for (const file of files) await writeFile(pathOf(file), file.chunks());
  await store(files.filter((file) => !isLarge(file)));
  await balance();
  const stored = await timed(() => store(files.filter(isLarge)));
  const balanced = await timed(balance);
  const { items } = await api.get('/v1/stock-loan/days', { query: { businessDate } });
  requireEqual(`The status of ${businessDate}`, items[0]?.status, 'balanced');
  for (const file of files) await rm(pathOf(file));
  return { stored, balanced };
}

const COPY_MESSAGES = `
  INSERT INTO dds_messages
    (business_date, identity, trade_id, file_id, version, line, status, type, members, cusip, symbol, record, raw)
  SELECT day, day || identity, day || trade_id, file_id, version, line, status, type, members, cusip, symbol, record, raw
  FROM dds_messages, CAST($2 AS date) AS day WHERE business_date = $1 AND id % ${HISTORY_KEEPS_ONE_IN} = 0`;

const COPY_BALANCED_DAY = `
  WITH reports AS (
    INSERT INTO dds_reports
    SELECT $2, type, members, messages, last_file_id, first_received_at, last_received_at
    FROM dds_reports WHERE business_date = $1)
  INSERT INTO stock_loan_days (business_date, member, requested, completed, status, totals)
  SELECT $2, member, requested, completed, status, totals FROM stock_loan_days WHERE business_date = $1`;

/** Copies the first day to those before it, as balanced already. Gives the number of messages added. */
async function addHistory(dataDir: string): Promise<number> {
  const database = await EmbeddedDatabase.open(dataDir);
  const client = new pg.Client(database.url);
  try {
    await client.connect();
    const calendar = new Calendar();
    let [date, messages] = [FIRST_DAY, 0];
    for (let days = 0; days < HISTORY_DAYS; days++) {
      date = calendar.previous(date);
      messages += (await client.query(COPY_MESSAGES, [FIRST_DAY, date])).rowCount ?? 0;
      await client.query(COPY_BALANCED_DAY, [FIRST_DAY, date]);
    }
    await client.query('VACUUM ANALYZE');
    return messages;
  } finally {
    await client.end();
    await database.close();
  }
}
