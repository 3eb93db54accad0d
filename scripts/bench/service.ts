import { createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Api } from '#cli/api';
import { sum } from '#libs/base/collections';
import type { Bench } from './bench.js';
import { CLEARPOST, startListener } from './processes.js';

export const KEY = 'benchmark-admin-key';

export async function until(isDone: () => Promise<boolean>): Promise<void> {
  while (!(await isDone())) await sleep(50);
}

export const serve = (dataDir: string, env: NodeJS.ProcessEnv = {}) =>
  startListener([CLEARPOST, 'serve'], `${dataDir}.log`, {
    CLEARPOST_PORT: '0',
    CLEARPOST_ADMIN_KEY: KEY,
    CLEARPOST_DATA_DIR: dataDir,
    ...env,
  });

/** Runs `work` against `clearpost serve` on a new embedded database, and adds the server's peak memory to its figures. */
export async function withService<Figures extends object>(
  bench: Bench,
  work: (api: Api, dataDir: string, url: string) => Promise<Figures>,
  env: NodeJS.ProcessEnv = {},
): Promise<Figures & { megabytes: number }> {
  const dataDir = mkdtempSync(join(bench.folder, 'data-'));
  const server = await serve(dataDir, env);
  try {
    const figures = await work(new Api(server.url, KEY), dataDir, server.url);
    return { ...figures, megabytes: (await server.stop()).megabytes };
  } finally {
    await server.stop();
    rmSync(dataDir, { recursive: true });
  }
}

/** A figure counts only if the work was really done. */
export function requireEqual(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`${what}: expected ${String(expected)}, but it is ${String(actual)}`);
}

export async function handIn(api: Api, file: string, messages: number): Promise<void> {
  const { counts } = await api.post('/v1/dds/files', { file: createReadStream(file) });
  requireEqual('Messages stored', counts.new, messages);
}

/** Sends what is queued, and waits until it is recorded as sent. Gives the number of instructions. */
export async function deliver(api: Api, member?: string): Promise<number> {
  const { items } = await api.post('/v1/batches', { body: { member } });
  for (const { id } of items)
    await until(async () => (await api.get('/v1/batches/{id}', { path: { id } })).status === 'sent');
  return sum(items.map(({ instructionCount }) => instructionCount));
}
