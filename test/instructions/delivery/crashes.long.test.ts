import { expect, test } from 'vitest';
import { arrivals, FIRST_FILE, mailboxOffice, office, quantitiesIn, sftpOffice } from './office.js';
import { inDatabase, onSftp, startWorker, takeOver } from './workers.js';

test.each([
  ['while it makes the batch', inDatabase('before', 'pending'), 'sent'],
  ['as the batch is committed', inDatabase('during', 'pending'), 'sent'],
  ['before the upload', onSftp('before open', {}, 'drop'), 'sent'],
  ['in the middle of the upload', onSftp('before write', {}, 'drop'), 'sent'],
  ['while it verifies', onSftp('before read', {}, 'drop'), 'sent'],
  ['before "renaming" is committed', inDatabase('before', 'renaming'), 'sent'],
  ['as "renaming" is committed', inDatabase('during', 'renaming'), 'sent'],
  ['with a rename that never gets there', onSftp('before rename', {}, 'drop'), 'sent'],
  ['after the rename', onSftp('after rename'), 'unconfirmed'],
  ['before "sent" is committed', inDatabase('before', 'sent'), 'unconfirmed'],
  ['as "sent" is committed', inDatabase('during', 'sent'), 'sent'],
])('a worker killed %s, with OCC collecting at once, delivers once', async (_, pauseAt, status) => {
  const { api, occ } = await sftpOffice({ batches: { everySeconds: 1 } });
  const collected = occ.collect();
  const pause = await pauseAt({ api, occ });
  await api.submit(1);
  await api.submit(2);
  const worker = await startWorker(api);
  await pause.reached();
  await worker.stop('SIGKILL');
  await pause.release();
  await api.send();
  // The last test waits for a claim to lapse. These need not.
  await api.sql('UPDATE batches SET claimed_until = NULL');
  await takeOver(api);

  expect(arrivals(collected)).toEqual([1, 2]);
  expect(await api.statuses('batches')).toEqual([status]);
  expect(await api.statuses('instructions')).toEqual(Array(2).fill(status === 'sent' ? 'sent' : 'batched'));
  expect(api.files()).toEqual([]);
});

test.each([
  ['direct', 'before it opens the file', onSftp('before open', {}, 'drop'), 'sent', [1]],
  ['direct', 'with the file open and empty', inDatabase('before', 'renaming'), 'sent', [1]],
  ['direct', 'as "renaming" is committed', inDatabase('during', 'renaming'), 'unconfirmed', []],
  ['direct', 'after its last byte', onSftp('after write'), 'unconfirmed', [1]],
  ['direct', 'before "sent" is committed', inDatabase('before', 'sent'), 'unconfirmed', [1]],
  ['rename', 'after its last byte', onSftp('after write'), 'unconfirmed', [1]],
  ['rename', 'after the close', onSftp('after close'), 'unconfirmed', [1]],
])('by %s, a worker killed %s gives a mailbox nothing twice', async (delivery, _, pauseAt, status, arrived) => {
  const { api, occ, collected } = await mailboxOffice(delivery);
  await api.batchOf(1);
  const pause = await pauseAt({ api, occ });
  const worker = await startWorker(api);
  await pause.reached();
  await worker.stop('SIGKILL');
  await pause.release();
  await api.sql('UPDATE batches SET claimed_until = NULL');
  await takeOver(api);
  expect([arrivals(collected), await api.statuses('batches')]).toEqual([arrived, [status]]);
});

test('when a worker is killed after renaming in a folder, another takes over by itself and finds the file there', async () => {
  const api = await office();
  await api.batchOf(1);
  const pause = await inDatabase('before', 'sent')({ api });
  const worker = await startWorker(api, 2);
  await pause.reached();
  await office({ ...api.settings, jobs: { enabled: true } });
  await worker.stop('SIGKILL');
  await pause.release();
  await api.becomes('sent');
  expect([api.files(), quantitiesIn(api.read())]).toEqual([[FIRST_FILE], [1]]);
});
