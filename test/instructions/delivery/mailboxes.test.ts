import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startSimulator } from '#simulator/index';
import { scratchFolder } from '../../support/scratch.js';
import { TODAY } from '../../support/service.js';
import { faults } from '../../support/sftp.js';
import {
  arrivals,
  colleague,
  FIRST_FILE,
  instruction,
  mailboxOffice,
  office,
  quantitiesIn,
  sftpOffice,
} from './office.js';

const DIRECT = { batches: { delivery: 'direct' } };
const CUT_OFFS = { calendar: { cutOffs: { exercise: '19:00', default: '20:00' } } };
const MANY = Array.from({ length: 200 }, (_, index) => index + 1);

const whole = (collected) => collected.filter(({ content }) => String(content).includes('</FIXML>'));
const rounds = async (api) => {
  for (let round = 0; round < 3; round++) await api.deliver();
};

/** Too long for one request. */
async function longBatch(api, changes = {}) {
  await api.post(
    '/v1/uploads',
    MANY.map((quantity) => instruction(quantity, changes)),
  );
  return (await api.send())[0];
}

/** The connection drops at this moment, and at every step after it until the outage is ended. */
function outageFrom(occ, moment) {
  let isOut = false;
  const hook = ({ when, operation }) => {
    isOut ||= `${when} ${operation}` === moment;
    return isOut ? 'drop' : undefined;
  };
  occ.server.hooks.add(hook);
  return () => occ.server.hooks.delete(hook);
}

test.each([
  ['direct', { 'before open': 'sent', 'after open': 'sent' }],
  ['rename', { 'before open': 'unconfirmed', 'after open': 'unconfirmed' }],
])('by %s, a mailbox that drops the connection at any step gets no batch twice', async (delivery, early) => {
  const { api, occ, collected } = await mailboxOffice(delivery);
  const moments = ['before open', 'after open', 'before write', 'after write', 'before close', 'after close'];
  for (const [index, moment] of moments.entries()) {
    const { id } = await api.batchOf(index + 1, { member: `0010${index}` });
    void occ.drop(moment);
    await rounds(api);
    expect([moment, (await api.batch(id)).status]).toEqual([moment, early[moment] ?? 'unconfirmed']);
  }
  expect([arrivals(collected), api.files()]).toEqual([[1, 2, 4, 5, 6], []]);
  expect(new Set(collected.map(({ name }) => name)).size).toBe(collected.length);
});

test('direct delivery only opens, writes and closes, and works in a folder too', async () => {
  const { api, occ, collected } = await mailboxOffice('direct');
  await longBatch(api);
  await api.deliver();
  expect([collected[0].name, arrivals(collected), await api.statuses('batches')]).toEqual([FIRST_FILE, MANY, ['sent']]);
  expect([...new Set(occ.steps.map(({ operation }) => operation))]).toEqual(['open', 'write', 'close']);

  const local = await office(DIRECT);
  await local.batchOf(1);
  writeFileSync(join(local.outbound, FIRST_FILE), 'from another system');
  await local.deliver();
  expect(await local.batch()).toMatchObject({ status: 'held', heldFor: 'name-taken' });
  const { fileName } = (await local.act('retry')).body;
  await local.deliver();
  expect([local.read(), quantitiesIn(local.read(fileName))]).toEqual(['from another system', [1]]);
});

test('a server that forbids reading back is uploaded to once, and the batch goes after a change to direct', async () => {
  const { api, occ } = await sftpOffice({}, { forbid: ['read'] });
  await api.batchOf(1);
  await api.batchOf(2, { member: '00456' });
  await rounds(api);
  expect(occ.steps.filter(({ when, operation }) => when === 'after' && operation === 'write')).toHaveLength(2);
  expect((await api.batch()).statusReason).toContain('batches.delivery=direct');

  rmSync(join(occ.folder, api.files()[1]));
  await rounds(await colleague(api, DIRECT));
  expect([api.files(), quantitiesIn(api.read())]).toEqual([[FIRST_FILE], [1]]);
  expect(await api.statuses('batches')).toEqual(['sent', 'unconfirmed']);
});

test('once all bytes may have gone, no abandon, cancel, retry, cut-off or new date sends or requeues a batch', async () => {
  const { api, occ, collected } = await mailboxOffice('rename', CUT_OFFS);
  const upload = (await api.post('/v1/uploads', [instruction(1)])).body;
  await api.send();
  const endOutage = outageFrom(occ, 'after close');
  await api.deliver();
  expect((await api.act('abandon', { requeue: true })).status).toBe(409);
  expect((await api.post(`/v1/uploads/${upload.id}/cancel`)).body.cancelled).toBe(0);
  await api.act('retry');
  for (const [date, time] of [
    [TODAY, '19:30'],
    ['2026-12-22', '09:00'],
  ]) {
    api.clock.set(date, time);
    await api.deliver();
  }
  endOutage();
  expect((await api.act('abandon')).body.detail).toContain('may have reached OCC');
  await rounds(api);
  expect([arrivals(collected), await api.statuses('batches'), await api.statuses('instructions')]).toEqual([
    [1],
    ['unconfirmed'],
    ['batched'],
  ]);
});

test.each([
  ['rename', 'after write'],
  ['direct', 'after open'],
])('by %s, an outage %s heals by itself, and what is late is taken out meanwhile', async (delivery, moment) => {
  const { api, occ } = await sftpOffice({ ...CUT_OFFS, batches: { delivery } });
  await api.submit(999);
  await longBatch(api, { type: 'spread' });
  const endOutage = outageFrom(occ, moment);
  await api.deliver();
  api.clock.set(TODAY, '19:00');
  await api.deliver();
  expect(await api.exceptions()).toContain('instruction-late');
  endOutage();
  await api.deliver();
  expect(api.files().flatMap((name) => quantitiesIn(api.read(name)))).toEqual(MANY);
});

test('a direct file that is cut short is taken back and sent anew, or else is unconfirmed', async () => {
  const manners = { forbid: [] };
  const { api, occ } = await sftpOffice(DIRECT, manners);
  await longBatch(api);
  void occ.drop('after write');
  await rounds(api);
  expect(api.files().map((name) => [name, quantitiesIn(api.read(name))])).toEqual([['00123-20261221-0002.xml', MANY]]);

  manners.forbid = ['remove'];
  const { id } = await longBatch(api, { member: '00456' });
  void occ.drop('after write');
  await rounds(api);
  expect(await api.batch(id)).toMatchObject({ status: 'unconfirmed', statusReason: expect.stringContaining('a part') });
  await api.act('settle', { outcome: 'not-sent' }, id);
  await api.deliver();
  expect(quantitiesIn(api.read('00456-20261221-0002.xml'))).toEqual(MANY);
});

test.each(['rename', 'direct'])('by %s, a write or open that is refused is tried again', async (delivery) => {
  const { api, occ } = await sftpOffice({ batches: { delivery } });
  await api.batchOf(1);
  for (const moment of ['before open', 'before write']) {
    void occ.fail(moment);
    await api.deliver();
    expect([await api.batch(), api.files()]).toMatchObject([{ status: 'pending', fileName: FIRST_FILE }, []]);
  }
  await api.deliver();
  expect(api.files().map((name) => quantitiesIn(api.read(name)))).toEqual([[1]]);
});

test.each(['rename', 'direct'])(
  'by %s, a pause or cut-off during the upload keeps it from a mailbox',
  async (delivery) => {
    const { api, occ, collected } = await mailboxOffice(delivery, CUT_OFFS);
    await api.batchOf(1);
    const during = async (change) => {
      const pause = occ.pause('after open');
      const round = api.deliver();
      await pause.reached;
      await change();
      pause.release();
      await round;
    };
    await during(() => api.post('/v1/sending/pause', { reason: 'Wrong file' }));
    expect(await api.statuses('batches')).toEqual(['pending']);
    await api.post('/v1/sending/resume', { reason: 'It was right' });
    await during(() => api.clock.set(TODAY, '19:00'));
    await api.deliver();
    expect([arrivals(collected), await api.exceptions()]).toEqual([[], ['instruction-late']]);
  },
);

test('a direct write that is not heard of needs force to go again, and is an exception if it then may have arrived', async () => {
  const { api, occ, collected } = await mailboxOffice('direct');
  const other = await colleague(api);
  await api.batchOf(1);
  const pause = occ.pause('before close');
  const slow = api.deliver();
  await pause.reached;
  expect((await other.act('abandon')).status).toBe(409);
  await api.sql('UPDATE batches SET claimed_until = NULL');
  await other.deliver();
  expect((await other.act('settle', { outcome: 'not-sent' })).body.detail).toContain('could still finish');
  await other.act('settle', { outcome: 'not-sent', force: true });
  await other.deliver();
  expect(await api.batch()).toMatchObject({ status: 'held', heldFor: 'name-taken' });
  await other.act('retry');
  await other.deliver();
  pause.release('drop');
  await slow;
  expect([whole(collected).length, await api.exceptions()]).toEqual([2, ['batch-settled-wrongly']]);
});

test('a direct write whose worker has given up goes again on plain "not sent"', async () => {
  const { api, occ, collected } = await mailboxOffice('direct');
  await api.batchOf(1);
  void occ.drop('before write');
  await api.deliver();
  expect((await api.act('settle', { outcome: 'not-sent' })).status).toBe(200);
  await api.deliver();
  expect([whole(collected).map(({ name }) => name), await api.exceptions()]).toEqual([[FIRST_FILE], []]);
});

test('a batch that 0.1.0 left pending with an upload begun is not uploaded again once that file has gone', async () => {
  const { api, collected } = await mailboxOffice('rename');
  await api.batchOf(1);
  const upload = `UPDATE batches SET may_have_leftover = true, temporary_name = '.clearpost-1-a.part', location = $1`;
  await api.sql(upload, [api.settings.outbound]);
  expect((await api.act('abandon', { requeue: true })).status).toBe(409);
  await api.deliver();
  expect([collected, await api.statuses('batches')]).toEqual([[], ['unconfirmed']]);
});

test("the simulator's answers settle a direct batch whose close was not answered, but not one that was cut short", async () => {
  const mailbox = { collect: 'on-close', forbid: ['stat', 'read', 'remove'], downloadOnce: true, loseCloseReplies: 1 };
  const simulator = await startSimulator({ folder: scratchFolder(), ...mailbox });
  onTestFinished(() => simulator.stop());
  const sftp = { password: simulator.sftp.password, hostKeys: [simulator.sftp.fingerprint] };
  const api = await office({ ...DIRECT, ...simulator.urls(), sftp, dds: { settleSeconds: 0 } });
  await api.batchOf(1);
  await api.deliver();
  await longBatch(api, { member: '00456' });
  void faults(simulator.sftp).drop('after write');
  await rounds(api);
  expect(await api.statuses('batches')).toEqual(['unconfirmed', 'unconfirmed']);

  await simulator.settle();
  await api.post('/v1/dds/pulls');
  await api.sweep('acknowledgements');
  expect(simulator.record.files.map(({ refusal }) => Boolean(refusal))).toEqual([false, true]);
  expect(await api.statuses('batches')).toEqual(['sent', 'unconfirmed']);
});

test('when a name is spent or taken, the files behind it are renumbered too, so that names keep the order', async () => {
  const { api, occ } = await sftpOffice(DIRECT);
  const inNameOrder = () => api.files().flatMap((name) => quantitiesIn(api.read(name)));
  for (const quantity of [1, 2]) await api.batchOf(quantity);
  void occ.drop('after open');
  await rounds(api);
  expect(inNameOrder()).toEqual([1, 2]);

  const { id, fileName } = await api.batchOf(3);
  await api.batchOf(4);
  writeFileSync(join(occ.folder, fileName), 'from another system');
  await api.deliver();
  await api.act('retry', {}, id);
  await rounds(api);
  expect(inNameOrder()).toEqual([1, 2, 3, 4]);
});
