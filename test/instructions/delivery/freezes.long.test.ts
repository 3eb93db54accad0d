import { expect, test } from 'vitest';
import { arrivals, mailboxOffice, sftpOffice } from './office.js';
import { inDatabase, onSftp, startWorker, takeOver } from './workers.js';

/** The second look at the final name is the last thing before the rename itself. */
const justBeforeRename = onSftp('before stat', { path: /\.xml$/, skip: 1 });

async function frozenAt(pauseAt, mailbox = undefined) {
  const { api, occ, collected = occ.collect() } = mailbox ?? (await sftpOffice());
  await api.batchOf(1);
  const pause = await pauseAt({ api, occ });
  const worker = await startWorker(api, 2);
  await pause.reached();
  worker.child.kill('SIGSTOP');
  await pause.release();
  // A worker that is told to stop first finishes the attempt in hand.
  return { api, collected, wake: async () => expect(await worker.stop()).toBe(0) };
}

test.each([
  ['before it creates its temporary file', onSftp('before open', { path: /\.part$/ })],
  ['in the middle of its upload', onSftp('after open')],
  ['inside the transaction that commits "renaming"', inDatabase('before', 'renaming')],
  ['before it writes the end of its upload', inDatabase('during', 'renaming')],
  ['before it has verified its upload', onSftp('after close')],
  ['just before its rename', justBeforeRename],
])('a worker frozen %s is taken over, and sends nothing when it wakes', async (_, pauseAt) => {
  const { api, collected, wake } = await frozenAt(pauseAt);
  await takeOver(api);
  expect(arrivals(collected)).toEqual([1]);
  await wake();
  expect([arrivals(collected), api.files(), await api.statuses('batches')]).toEqual([[1], [], ['sent']]);
  expect(await api.exceptions()).toEqual([]);
});

test('a worker frozen just before its rename cannot send a batch that an operator has since given up', async () => {
  const { api, collected, wake } = await frozenAt(justBeforeRename);
  expect((await api.act('hold')).body.status).toBe('unconfirmed');
  expect((await api.act('settle', { outcome: 'not-sent', resend: false })).body.status).toBe('held');
  await api.act('abandon');
  await wake();
  expect([collected, api.files(), await api.statuses('instructions')]).toEqual([[], [], ['cancelled']]);
});

test('a worker frozen after its rename confirms the batch when it wakes', async () => {
  const { api, collected, wake } = await frozenAt(onSftp('after rename'));
  await takeOver(api);
  expect(await api.exceptions()).toEqual(['batch-unconfirmed']);
  await wake();
  expect([arrivals(collected), await api.statuses('instructions'), await api.exceptions()]).toEqual([
    [1],
    ['sent'],
    [],
  ]);
});

test('a direct worker frozen with its file open is taken over, and writes nothing when it wakes', async () => {
  const { api, collected, wake } = await frozenAt(onSftp('after open'), await mailboxOffice('direct'));
  await takeOver(api);
  await wake();
  expect([arrivals(collected), await api.statuses('batches'), await api.exceptions()]).toEqual([[1], ['sent'], []]);
});

test('a direct worker frozen with leave to write writes nothing once an operator has sent the batch again', async () => {
  const { api, collected, wake } = await frozenAt(inDatabase('during', 'renaming'), await mailboxOffice('direct'));
  await takeOver(api);
  expect((await api.act('settle', { outcome: 'not-sent' })).status).toBe(409);
  await api.act('settle', { outcome: 'not-sent', force: true });
  await api.deliver();
  // Its empty file still has the name.
  await api.act('retry');
  await takeOver(api);
  await wake();
  expect([arrivals(collected), await api.statuses('batches'), await api.exceptions()]).toEqual([[1], ['sent'], []]);
});

test('a direct worker frozen before its close confirms the batch when it wakes', async () => {
  const { api, collected, wake } = await frozenAt(onSftp('after write'), await mailboxOffice('direct'));
  await takeOver(api);
  expect(await api.exceptions()).toEqual(['batch-unconfirmed']);
  await wake();
  expect([arrivals(collected), await api.statuses('batches'), await api.exceptions()]).toEqual([[1], ['sent'], []]);
});
