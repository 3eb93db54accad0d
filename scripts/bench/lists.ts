import { join } from 'node:path';
import pg from 'pg';
import { Api, Refusal } from '#cli/api';
import { startDemo } from '#cli/demo/run';
import { EmbeddedDatabase } from '#server/platform/database/embedded/embedded-database';
import { type Operation, plainLists } from '../release/openapi.js';
import { type Part, timed } from './bench.js';
import { addCopies } from './copies.js';
import { compared, count, median, milliseconds } from './result.js';
import { KEY, serve } from './service.js';

const REQUESTS = 15;
const SERIES = `CBOEA12/18/26${'EXAMPLE HOLDINGS'.padEnd(30)}XYZ   Jan15202700030500C P 12/21/26`;

/** Values that no row has: without an index, the whole table is read to find that out. */
const ABSENT: Record<string, string> = {
  ...{ member: '99999', symbol: 'NONE', cusip: '999999999', counterparty: '9999', sha256: 'f'.repeat(64) },
  ...{ businessDate: '2099-01-02', tradeDate: '2099-01-02', contractDate: '2099-01-02' },
  ...{
    fileId: '99999999',
    batchId: '99999999',
    uploadId: '99999999',
    instructionId: '99999999',
    subjectId: '99999999',
  },
  ...{ reference: 'none', search: 'none', name: 'none', fileName: 'none', account: 'none', actor: 'none' },
  ...{ tradeId: 'NONE', execId: 'NONE' },
};

export const lists: Part = async (bench) => {
  const dataDir = join(bench.folder, 'lists');
  const demo = await startDemo(dataDir, { host: '127.0.0.1', port: 0, adminKey: KEY });
  await new Api(demo.url, KEY).post('/v1/series/files', { file: SERIES }).finally(() => demo.stop());
  const [few, many] = [bench.size(10_000), bench.size(1_000_000)];
  const requests = firstPages();
  const before = await timeAfterCopying(dataDir, 1, few, requests);
  const after = await timeAfterCopying(dataDir, few + 1, many, requests);
  const results = requests.map((path, index) => {
    const comparison = { measured: after[index] ?? NaN, unit: milliseconds, atMost: 2 };
    return compared(`\`${path}\` at ${count(many)} rows`, {
      ...comparison,
      baseline: [count(few), before[index] ?? NaN],
    });
  });
  const [worst, ...rest] = results.sort((a, b) => (b.ratio ?? 0) - (a.ratio ?? 0));
  const first = worst && { ...worst, work: `The worst of ${results.length} first pages: ${worst.work}` };
  return [first ?? [], rest.filter(({ target }) => !target?.isMet)].flat();
};

/** Each list in the OpenAPI document: as it is, and with each filter alone. */
const firstPages = (): string[] =>
  plainLists().flatMap(([path, parameters]) => [
    path,
    ...parameters.flatMap(filtersOf).map((filter) => `${path}?${filter}`),
  ]);

function filtersOf({ name, schema }: NonNullable<Operation['parameters']>[number]): string[] {
  const { enum: choices, items } = schema as { enum?: string[]; items?: { enum?: string[] } };
  const values = name === 'format' ? [] : (choices ?? items?.enum ?? [ABSENT[name] ?? []].flat());
  return values.map((value) => `${name}=${value}`);
}

async function timeAfterCopying(dataDir: string, from: number, to: number, requests: string[]): Promise<number[]> {
  const database = await EmbeddedDatabase.open(dataDir);
  try {
    const client = new pg.Client(database.url);
    await client.connect();
    await addCopies(client, from, to).finally(() => client.end());
    const server = await serve(dataDir, { CLEARPOST_JOBS_ENABLED: 'false' });
    return await timePages(new Api(server.url, KEY), requests).finally(() => server.stop());
  } finally {
    await database.close();
  }
}

/** In rounds, so that a passing disturbance spoils one request of each and not all of one. */
async function timePages(api: Api, requests: string[]): Promise<number[]> {
  const times = requests.map((): number[] => []);
  for (let round = 0; round < REQUESTS; round++) {
    for (const [index, path] of requests.entries())
      times[index]?.push(1000 * (await timed(() => api.firstPage(path).catch(unlessExpected))));
  }
  return times.map(median);
}

/** A list may refuse a filter that needs another, or say that it has no such member. */
function unlessExpected(error: unknown): void {
  if (!(error instanceof Refusal && [400, 404].includes(error.status))) throw error;
}
