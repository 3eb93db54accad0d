import { from as copyFrom } from 'pg-copy-streams';
import { expect, test } from 'vitest';
import { startService } from '../support/service.js';
import { connect, pauseWrite } from './gate.js';
import { acknowledgement, fixml, trade, trades } from './messages.js';

const FILES = '/v1/dds/files';

test('files with the same messages, on two nodes at the same moment, store each once', async () => {
  const one = await startService({ database: { poolSize: 6 } });
  const two = await startService({ databaseUrl: one.settings.databaseUrl, database: { poolSize: 6 } });
  const messages = [acknowledgement(1), ...trades(50)];
  const files = [messages, messages.toReversed()].flatMap((order) =>
    ['', '\n', '\n\n', ' '].map((end) => fixml(...order) + end),
  );
  const answers = await Promise.all(files.flatMap((file) => [one.post(FILES, file), two.post(FILES, file)]));
  const firsts = answers.filter(({ status }) => status !== 200);
  expect(firsts.map(({ status }) => status)).toEqual(files.map(() => 201));
  expect(firsts.reduce((sum, { body }) => sum + body.counts.new, 0)).toBe(51);
  expect(await one.all('/v1/dds/messages')).toHaveLength(51);
});

test('a load under way holds up neither acknowledgements nor instructions, however many files wait behind it', async () => {
  const api = await startService({ database: { poolSize: 6 } });
  const load = await pauseWrite(api, 'dds_messages', `NEW.type = 'stock-loan-trade'`);
  const reports = Promise.all(trades(10).map((message) => api.post(FILES, fixml(message))));
  await load.reached();
  expect((await api.post(FILES, fixml(acknowledgement(1)))).body.counts.new).toBe(1);
  const exercise = {
    type: 'exercise',
    account: { member: '00311', type: 'C' },
    instrument: 'AAPL270115C00040000',
    quantity: 1,
  };
  expect((await api.post('/v1/instructions', exercise)).status).toBe(201);
  await load.release();
  expect((await reports).map(({ body }) => body.counts.new)).toEqual(Array(10).fill(1));
});

test('a load that loses its connection is not quarantined, and a sweep finishes it', async () => {
  const api = await startService();
  const load = await pauseWrite(api, 'dds_messages');
  const answer = api.post(FILES, fixml(...trades(4000)));
  await load.reached();
  await load.cutConnection();
  expect((await answer).status).toBe(503);
  expect(await api.all(FILES)).toMatchObject([{ status: 'received' }]);
  await load.release();
  await api.sweep('dds-load-reports');
  expect(await api.all(FILES)).toMatchObject([{ status: 'stored', counts: { new: 4000 } }]);
});

test('a node that freezes halfway through a COPY loses its turn', async () => {
  const api = await startService({ database: { idleTransactionSeconds: 2 } });
  const frozen = await connect(api);
  await frozen.query(`BEGIN; SELECT pg_advisory_xact_lock(hashtextextended('dds lane reports', 0))`);
  frozen.query(copyFrom('COPY dds_messages FROM STDIN')).on('error', () => {});
  expect((await api.post(FILES, fixml(trade(1)))).status).toBe(201);
});
