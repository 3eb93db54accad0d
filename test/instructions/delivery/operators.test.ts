import { DataSource } from 'typeorm';
import { expect, test } from 'vitest';
import { BatchRecords } from '#server/instructions/batches/records/batch-records.service';
import { TODAY } from '../../support/service.js';
import { arrivals, FIRST_FILE, office, quantitiesIn, sftpOffice } from './office.js';

const TOMORROW = '2026-12-22';

/** Batch 1 is left `renaming` by a connection dropped at this moment. */
async function interrupted(moment) {
  const { api, occ } = await sftpOffice();
  const collected = occ.collect();
  await api.batchOf(1);
  void occ.drop(moment);
  // Should the retry fall due within the same round, it fails too.
  const outage = () =>
    occ.steps.some(({ when, operation }) => `${when} ${operation}` === moment) ? 'drop' : undefined;
  occ.server.hooks.add(outage);
  await api.deliver();
  occ.server.hooks.delete(outage);
  return { api, occ, collected };
}

const answer = (api, ...ids) =>
  api.app.get(DataSource).transaction((tx) => api.app.get(BatchRecords).confirmByAnswer(tx, ids));

test('an unconfirmed batch stops later ones of its date until it is settled, and can only be settled', async () => {
  const { api, collected } = await interrupted('after rename');
  await api.batchOf(2);
  await api.deliver();
  expect(await api.statuses('batches')).toEqual(['unconfirmed', 'pending']);
  for (const action of ['retry', 'hold', 'abandon']) expect((await api.act(action)).status).toBe(409);
  const submitter = await api.as('submitter');
  expect((await submitter.post('/v1/batches/1/settle', { outcome: 'sent', reason: 'x' })).status).toBe(403);
  expect((await api.post('/v1/batches/1/settle', { outcome: 'sent' })).status).toBe(422);

  const answers = await Promise.all([1, 2].map(() => api.act('settle', { outcome: 'sent' })));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
  await api.deliver();
  expect([arrivals(collected), await api.statuses('instructions'), await api.exceptions()]).toEqual([
    [1, 2],
    ['sent', 'sent'],
    [],
  ]);
  expect((await api.batch()).timeline.at(-1)).toMatchObject({ action: 'sent', reason: 'Checked with OCC' });
});

test('a batch settled as not sent goes again, under its own name and ahead of later ones', async () => {
  const { api, collected } = await interrupted('before rename');
  await api.act('hold');
  await api.batchOf(2);
  expect((await api.act('settle', { outcome: 'not-sent' })).body.status).toBe('pending');
  expect(api.files()).toEqual([]);
  await api.deliver();
  expect([collected[0].name, arrivals(collected)]).toEqual([FIRST_FILE, [1, 2]]);
});

test('"not sent" is refused while the temporary file is out of reach, or turns out to have gone', async () => {
  const { api, occ } = await interrupted('after rename');
  await api.act('hold');
  void occ.drop('before remove');
  expect((await api.act('settle', { outcome: 'not-sent' })).body.detail).toContain('could not be removed');
  expect((await api.act('settle', { outcome: 'not-sent' })).body.detail).toContain('most likely renamed');
  expect(await api.statuses('batches')).toEqual(['unconfirmed']);
});

test('a batch about to be renamed at one URL is not sent to a new one, unless an operator forces it', async () => {
  const { api } = await interrupted('before rename');
  const moved = await office({ databaseUrl: api.settings.databaseUrl });
  await moved.deliver();
  const refusal = await moved.act('settle', { outcome: 'not-sent' });
  expect([refusal.status, moved.files()]).toEqual([409, []]);
  expect(refusal.body.detail).toContain(api.files()[0]);
  await moved.act('settle', { outcome: 'not-sent', force: true });
  await moved.deliver();
  expect(moved.files()).toEqual([FIRST_FILE]);
});

test.each([
  ['stops the second sending if there is still time', false, []],
  ['is an exception once the file has gone again', true, ['batch-settled-wrongly']],
])('a rename that proves "not sent" wrong %s', async (_, goesAgain, exceptions) => {
  const { api, occ } = await sftpOffice();
  const { databaseUrl, outbound, sftp } = api.settings;
  const other = await office({ databaseUrl, outbound, sftp });
  const collected = occ.collect();
  await api.batchOf(1);
  const pause = occ.pause('after rename');
  const slow = api.deliver();
  await pause.reached;
  await other.act('hold');
  await other.act('settle', { outcome: 'not-sent', force: true, resend: goesAgain });
  await other.deliver();
  pause.release();
  await slow;
  expect([collected.length, await api.statuses('batches'), await api.exceptions()]).toEqual([
    goesAgain ? 2 : 1,
    ['sent'],
    exceptions,
  ]);
});

test("OCC's answer settles an unconfirmed batch, but not one that cannot have arrived", async () => {
  const { api } = await interrupted('after rename');
  await api.batchOf(2);
  await api.deliver();
  expect([await answer(api, '2', '1'), await answer(api, '1')]).toEqual([['1'], ['1']]);
  expect([await api.statuses('instructions'), await api.exceptions()]).toEqual([['sent', 'batched'], []]);
});

test('an answer may come before "sent" is committed', async () => {
  const { api, occ } = await sftpOffice();
  await api.batchOf(1);
  const pause = occ.pause('after rename');
  const round = api.deliver();
  await pause.reached;
  expect(await answer(api, '1')).toEqual(['1']);
  pause.release();
  await round;
  expect((await api.batch()).timeline.map(({ action }) => action)).toEqual(['created', 'renaming', 'sent']);
  expect(await api.exceptions()).toEqual([]);
});

test('an answer that cannot have been for the batch, whose file was never renamed, is an exception', async () => {
  const { api, collected } = await interrupted('before rename');
  await answer(api, '1');
  await api.deliver();
  expect([collected, api.files(), await api.exceptions()]).toEqual([[], [], ['batch-settled-wrongly']]);
});

test("batches whose date passes are held, even when about to be renamed, and do not stop the next day's", async () => {
  const { api, collected } = await interrupted('before rename');
  await api.batchOf(2);
  api.clock.set(TOMORROW, '00:00');
  await api.batchOf(3, { businessDate: TOMORROW });
  await api.deliver();
  expect([await api.statuses('batches'), arrivals(collected), api.files()]).toEqual([
    ['held', 'held', 'sent'],
    [3],
    [],
  ]);
  expect(await api.exceptions()).toEqual(['batch-held', 'batch-held']);

  await api.act('retry', {}, 2);
  await api.deliver();
  expect(await api.batch(2)).toMatchObject({ businessDate: TODAY, status: 'pending', waitingFor: '1' });
  await api.act('abandon');
  await api.deliver();
  expect([await api.statuses('instructions'), arrivals(collected)]).toEqual([
    ['cancelled', 'sent', 'sent'],
    [3, 2],
  ]);
  expect(await api.exceptions()).toEqual([]);
});

test('a batch abandoned during its upload never arrives', async () => {
  const { api, occ } = await sftpOffice();
  await api.batchOf(1);
  const pause = occ.pause('after close');
  const round = api.deliver();
  await pause.reached;
  expect((await api.act('abandon')).body.status).toBe('abandoned');
  pause.release();
  await round;
  expect([api.files(), await api.statuses('instructions')]).toEqual([[], ['cancelled']]);
});

test('abandoned instructions can go back in the queue, but not behind later ones', async () => {
  const api = await office();
  await api.batchOf(1);
  await api.batchOf(2);
  expect((await api.act('abandon', { requeue: true })).status).toBe(409);
  for (const id of [2, 1]) await api.act('abandon', { requeue: true }, id);
  await api.send();
  await api.deliver();
  expect([api.files(), quantitiesIn(api.read(api.files()[0]))]).toEqual([['00123-20261221-0003.xml'], [1, 2]]);
});
