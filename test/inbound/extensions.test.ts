import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { MessageStore } from '#server/inbound/dds/message-store.service';
import { FileKinds } from '#server/inbound/files/file-kinds.service';
import { InboundFiles } from '#server/inbound/files/inbound-files.service';
import { SpooledFile } from '#server/platform/archive/spooled-file';
import { Caller } from '#server/platform/http/caller';
import { Sweeps } from '#server/platform/jobs/sweeps.service';
import { startPulling } from './inbound.js';
import { DAY, fixml, trade } from './messages.js';

test('a listener learns what changed inside the transaction, and its sweep is woken', async () => {
  const api = await startPulling('folder');
  const heard = [];
  let woken = false;
  api.app.get(Sweeps).define({ name: 'balance', schedule: [], run: async () => void (woken = true) });
  api.app.get(MessageStore).listen({
    wake: 'balance',
    async stored(tx, { file, afterId, changes }) {
      const added = await tx.query('SELECT FROM dds_messages WHERE file_id = $1 AND id > $2', [file.id, afterId]);
      heard.push({ added: added.length, changes });
    },
  });
  await api.post('/v1/dds/files', fixml(trade(1), trade(2)));
  await api.post('/v1/dds/files', fixml(trade(1)));
  await api.post('/v1/dds/files', fixml(trade(1), trade(2, { borrower: '00055' })));
  const none = {
    type: 'stock-loan-trade',
    businessDate: DAY,
    members: ['00311', '00722'],
    new: 0,
    corrected: 0,
    superseded: 0,
  };
  expect(heard).toEqual([
    { added: 2, changes: [{ ...none, new: 2 }] },
    {
      added: 1,
      changes: [
        { ...none, superseded: 1 },
        { ...none, members: ['00055', '00311'], corrected: 1 },
      ],
    },
  ]);
  await api.app.get(Sweeps).startWorker();
  await expect.poll(() => woken).toBe(true);
});

test('a file that failed on our side stops no other, and when processed again does not undo a later one', async () => {
  const api = await startPulling('folder');
  const failures = [new Error('A fault')];
  api.app
    .get(MessageStore)
    .listen({ stored: () => (failures.length ? Promise.reject(failures.pop()) : Promise.resolve()) });
  api.drop('first.xml', fixml(trade(1), trade(2)));
  api.drop('second.xml', fixml(trade(1, { quantity: '200' })));
  expect(await api.pull()).toEqual({ 'first.xml': 'quarantined', 'second.xml': 'stored' });

  const [{ subjectId }] = await api.all('/v1/exceptions');
  const { body } = await api.post(`/v1/dds/files/${subjectId}/reprocess`);
  expect(body).toMatchObject({ status: 'stored', reason: null, findings: [], counts: { new: 1, outdated: 1 } });
  expect(await api.all('/v1/stock-loan/trades')).toMatchObject([{ reportId: '2' }, { quantity: 200 }]);
  expect(await api.open()).toEqual([]);
});

test('another kind of file is told by content, or named by its own route, and is archived and listed alike', async () => {
  const api = await startPulling('folder');
  const loaded = [];
  api.drop('early.txt', 'MEMO early');
  expect(await api.pull()).toEqual({ 'early.txt': 'quarantined' });
  api.app.get(FileKinds).define({
    name: 'memo',
    recognises: (head) => head.toString().startsWith('MEMO'),
    async load(_tx, parts) {
      for await (const { source } of parts) loaded.push(await text(source));
      return { counts: { memo: { new: 1 } }, findings: [] };
    },
  });
  expect((await api.post('/v1/dds/files/1/reprocess')).body).toMatchObject({ kind: 'memo', counts: { total: 1 } });
  api.drop('packed.gz', gzipSync('MEMO packed'));
  expect(await api.pull()).toEqual({ 'packed.gz': 'stored' });

  expect((await api.post('/v1/dds/files', 'no heading')).status).toBe(422);
  const bytes = await SpooledFile.from('plain.txt', [Buffer.from('no heading')], api.settings);
  const handIn = () => api.app.get(InboundFiles).handIn(new Caller('key:desk', 'submitter', null), bytes, 'memo');
  expect([(await handIn()).repeated, (await handIn()).repeated]).toEqual([false, true]);
  await bytes.close();
  expect(loaded).toEqual(['MEMO early', 'MEMO packed', 'no heading']);
  expect([(await api.all('/v1/dds/files?kind=memo')).length, await api.open()]).toEqual([3, []]);
  expect(
    (await (await api.as('submitter', { members: ['00311'] })).post('/v1/dds/files', 'MEMO firm-wide')).status,
  ).toBe(403);
});
