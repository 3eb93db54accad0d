// Records this version as released: its contract, a database that it filled, and what its lists said of that database.
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Api } from '#cli/api';
import { startDemo } from '#cli/demo/run';
import { backUp } from '#server/oversight/backup/backup';
import { openDatabase } from '#server/platform/database/open-database';
import { version } from '#server/platform/process/version';
import { startServer } from '#server/service';
import { settingsSchema } from '#server/settings';
import { currentContract } from './contract.js';
import { migrationHashes } from './migration-hashes.js';
import { plainLists } from './openapi.js';

const folder = join('test/release/fixtures', version);
if (existsSync(folder)) throw new Error(`${version} is recorded already. Raise the version in package.json.`);

const given = { host: '127.0.0.1', port: 0, adminKey: 'release-record-key' };
const dataDir = mkdtempSync(join(tmpdir(), 'clearpost-release-'));

async function firstPages(url: string): Promise<Record<string, object[]>> {
  const api = new Api(url, given.adminKey);
  const pages: Record<string, object[]> = {};
  for (const [path] of plainLists()) pages[path] = (await api.firstPage(path, { limit: 1000 })).items;
  return pages;
}

try {
  const demo = await startDemo(dataDir, given);
  const operator = { name: 'operator', role: 'approver' } as const;
  await new Api(demo.url, given.adminKey).post('/v1/people', { body: operator }).finally(() => demo.stop());
  const now = demo.clock.now();
  const database = await openDatabase(
    settingsSchema.parse({ ...given, dataDir, logLevel: 'error', jobs: { enabled: false } }),
  );
  const server = await startServer(database.settings, { now: () => now });
  const lists = await firstPages(server.url).finally(() => server.stop());
  mkdirSync(folder, { recursive: true });
  await backUp(database.settings, join(folder, 'database.backup')).finally(() => database.close());
  const record = { now, contract: currentContract(), migrations: migrationHashes(), lists };
  writeFileSync(join(folder, 'record.json.gz'), gzipSync(JSON.stringify(record)));
} finally {
  rmSync(dataDir, { recursive: true });
}
