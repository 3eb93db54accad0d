import { expect, test } from 'vitest';
import { arrivals, sftpOffice } from './office.js';
import { inDatabase, onSftp, startWorker, takeOver } from './workers.js';

/** The second look at the final name is the last thing before the rename itself. */
const justBeforeRename = onSftp('before stat', { path: /\.xml$/, skip: 1 });

async function frozenAt(pauseAt) {
  const { api, occ } = await sftpOffice();
  const collected = occ.collect();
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
  ['before it creates its temporary file', onSftp('before stat', { path: /\.part$/ })],
  ['in the middle of its upload', onSftp('after open')],
  ['inside the transaction that commits "renaming"', inDatabase('before', 'renaming')],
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
