import { createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sum } from '#libs/base/collections';
import type { Bench } from './bench.js';
import { CLEARPOST, startListener } from './processes.js';

export const KEY = 'benchmark-admin-key';
const AUTHORIZATION = { authorization: `Bearer ${KEY}` };

export class Api {
  constructor(readonly url: string) {}

  get<Answer>(path: string): Promise<Answer> {
    return this.call(path, {});
  }

  /** A list may refuse a filter that needs another, or say that it has no such member. */
  async firstPage(path: string): Promise<void> {
    const response = await fetch(this.url + path, { headers: AUTHORIZATION });
    await response.arrayBuffer();
    if (![400, 404].includes(response.status)) requireEqual(path, response.status, 200);
  }

  post<Answer>(path: string, body?: object): Promise<Answer> {
    return this.postText(path, JSON.stringify(body ?? {}));
  }

  postText<Answer>(path: string, body: string): Promise<Answer> {
    return this.call(path, { method: 'POST', body });
  }

  postFile<Answer>(path: string, file: string): Promise<Answer> {
    return this.call(path, { method: 'POST', body: createReadStream(file), duplex: 'half' });
  }

  /** Asks again and again until the answer is the wanted one. */
  async until<Answer>(path: string, isWanted: (answer: Answer) => boolean): Promise<void> {
    while (!isWanted(await this.get<Answer>(path))) await sleep(50);
  }

  private async call<Answer>(path: string, init: RequestInit): Promise<Answer> {
    const response = await fetch(this.url + path, { ...init, headers: AUTHORIZATION });
    if (!response.ok) throw new Error(`${path} gave ${response.status}: ${(await response.text()).slice(0, 1000)}`);
    return (await response.json()) as Answer;
  }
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
  work: (api: Api, dataDir: string) => Promise<Figures>,
  env: NodeJS.ProcessEnv = {},
): Promise<Figures & { megabytes: number }> {
  const dataDir = mkdtempSync(join(bench.folder, 'data-'));
  const server = await serve(dataDir, env);
  try {
    const figures = await work(new Api(server.url), dataDir);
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
  const { counts } = await api.postFile<{ counts: { new: number } }>('/v1/dds/files', file);
  requireEqual('Messages stored', counts.new, messages);
}

/** Sends what is queued, and waits until it is recorded as sent. Gives the number of instructions. */
export async function deliver(api: Api, member?: string): Promise<number> {
  const { items } = await api.post<{ items: { id: string; instructionCount: number }[] }>('/v1/batches', { member });
  for (const { id } of items)
    await api.until<{ status: string }>(`/v1/batches/${id}`, ({ status }) => status === 'sent');
  return sum(items.map(({ instructionCount }) => instructionCount));
}
