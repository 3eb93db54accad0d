import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { client } from '../support/api.js';
import { BIN, clearpost } from '../support/command.js';
import { sample } from '../support/instructions.js';
import { startProcess } from '../support/process.js';
import { scratchFolder } from '../support/scratch.js';

// The real command reads the real clock, so its instruction is dated where no day of testing can matter.
const instruction = sample('exercise', { businessDate: '2200-01-06' });

const pidFile = (dataDir) => join(dataDir, 'postgres/data/postmaster.pid');
const postmasterOf = (dataDir) => Number(readFileSync(pidFile(dataDir), 'utf8').split('\n')[0]);

test('the embedded database keeps what was accepted through every kind of stop', async () => {
  // A scratch folder is closed to other accounts: as root, PostgreSQL's own account cannot enter it.
  const dataDir = join(scratchFolder(), 'with space');
  const serve = () => startProcess([BIN, 'serve'], { env: { CLEARPOST_DATA_DIR: dataDir, CLEARPOST_PORT: '0' } });
  let server = await serve();
  const [key] = /cp_[\w-]+/.exec(server.output.stdout);
  const submit = async () => (await client(server.url, key).post('/v1/instructions', instruction)).status;
  const count = async () => (await client(server.url, key).all('/v1/instructions')).length;
  expect(await submit()).toBe(201);

  // A command beside the server uses the same database, and leaves it running.
  expect((await clearpost(['migrate'], { env: { CLEARPOST_DATA_DIR: dataDir } })).stdout).toContain('up to date');
  expect(await submit()).toBe(201);

  // PostgreSQL dies under the server.
  process.kill(postmasterOf(dataDir), 'SIGKILL');
  await expect.poll(() => server.output.stderr).toContain('starting it again');
  await expect.poll(() => count().catch(() => 0)).toBe(2);

  // The server dies, and orphans PostgreSQL.
  await server.stop('SIGKILL');
  server = await serve();
  expect(server.output.stdout).not.toContain(key);
  expect(await submit()).toBe(201);

  // Both die, and leave a stale pid file.
  await server.stop('SIGKILL');
  process.kill(postmasterOf(dataDir), 'SIGKILL');
  server = await serve();
  expect(await count()).toBe(3);

  expect(await server.stop()).toBe(0);
  expect(existsSync(pidFile(dataDir))).toBe(false);
  expect(server.output.stderr).not.toContain(key);
});
