import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { client } from '../support/api.js';
import { BIN } from '../support/command.js';
import { sample } from '../support/instructions.js';
import { startProcess } from '../support/process.js';
import { scratchFolder } from '../support/scratch.js';
import { ADMIN_KEY, startService, TODAY } from '../support/service.js';

const page = async (api, query = '') => (await api.get(`/v1/events?${query}`)).body;

test('a consumer that reads during concurrent submissions and a restart sees every event once', async () => {
  const steady = await startService();
  const env = {
    CLEARPOST_DATABASE_URL: steady.settings.databaseUrl,
    CLEARPOST_DATA_DIR: scratchFolder(),
    CLEARPOST_ADMIN_KEY: ADMIN_KEY,
    CLEARPOST_PORT: '0',
    CLEARPOST_CALENDAR_ENFORCE: 'false',
    CLEARPOST_JOBS_ENABLED: 'false',
  };
  let node = await startProcess([BIN, 'serve'], { env });
  const through = (index) => (index % 2 ? steady : client(node.url, ADMIN_KEY));
  let quantity = 0;
  let submitting = true;
  const submitters = Array.from({ length: 6 }, async (_, index) => {
    for (; submitting; await sleep(60)) {
      const instruction = sample('exercise', { businessDate: TODAY, quantity: ++quantity });
      await through(index)
        .post('/v1/instructions', instruction)
        .catch(() => {});
    }
  });
  const seen = [];
  let cursor = '';
  const readUntil = async (isDone) => {
    for (let turn = 0, hasMore = true; !isDone(hasMore); turn++) {
      const body = await page(through(turn), `limit=17&cursor=${cursor}`);
      seen.push(...body.items);
      ({ nextCursor: cursor, hasMore } = body);
    }
  };

  await readUntil(() => seen.length > 60);
  await node.stop('SIGKILL');
  node = await startProcess([BIN, 'serve'], { env });
  const before = quantity;
  await readUntil(() => quantity > before + 60);
  submitting = false;
  await Promise.all(submitters);
  await readUntil((hasMore) => !hasMore);

  const ids = (rows) => rows.map(({ id }) => Number(id)).sort((a, b) => a - b);
  expect(ids(seen)).toEqual(ids(await steady.sql('SELECT id FROM journal')));
  expect(seen.map(({ position }) => position)).toEqual(seen.map((_, index) => index + 1));
  expect((await steady.post('/v1/audit/verify')).body.findings).toEqual([]);
});
