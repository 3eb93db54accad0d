import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';
import { arrivals, FIRST_FILE, office, quantitiesIn, sftpOffice } from './office.js';

test('a connection dropped at any step up to the rename is made good, and each batch arrives once', async () => {
  const { api, occ } = await sftpOffice();
  const collected = occ.collect();
  const moments = ['before stat', 'after open', 'after write', 'after close', 'before read', 'before rename'];
  for (const [index, moment] of moments.entries()) {
    const { id } = await api.batchOf(index + 1);
    const dropped = occ.drop(moment);
    await api.deliver();
    await dropped;
    await api.deliver();
    expect([moment, await api.batch(id)]).toMatchObject([moment, { status: 'sent', attempts: 2 }]);
  }
  expect([arrivals(collected), api.files()]).toEqual([[1, 2, 3, 4, 5, 6], []]);
});

test("when the rename's reply is lost, the batch is sent if its file is still there, and else unconfirmed", async () => {
  const { api, occ } = await sftpOffice();
  const loseReply = async (quantity) => {
    await api.batchOf(quantity);
    void occ.drop('after rename');
    for (let round = 0; round < 3; round++) await api.deliver();
  };
  await loseReply(1);
  const collected = occ.collect();
  await loseReply(2);
  expect([await api.statuses('batches'), arrivals(collected)]).toEqual([
    ['sent', 'unconfirmed'],
    [1, 2],
  ]);
  const [exception] = await api.all('/v1/exceptions');
  expect(exception).toMatchObject({ kind: 'batch-unconfirmed', subjectId: '2', dismissible: false });
});

test('a rename that is held up on the server until after another attempt sends nothing more', async () => {
  const { api, occ } = await sftpOffice();
  const { databaseUrl, outbound, sftp } = api.settings;
  const other = await office({ databaseUrl, outbound, sftp });
  const collected = occ.collect();
  await api.batchOf(1);
  const pause = occ.pause('before rename');
  const first = api.deliver();
  await pause.reached;
  await api.sql('UPDATE batches SET claimed_until = NULL');
  await other.deliver();
  pause.release();
  await first;
  expect([arrivals(collected), await api.statuses('batches'), await api.exceptions()]).toEqual([[1], ['sent'], []]);
});

test('a temporary file that is damaged, before or after it is verified, is never renamed', async () => {
  const { api, occ } = await sftpOffice();
  const collected = occ.collect();
  await api.batchOf(1);
  for (const [moment, fate] of [['after close'], ['before rename', 'drop']]) {
    const pause = occ.pause(moment);
    const round = api.deliver();
    const path = join(occ.folder, (await pause.reached).path);
    writeFileSync(path, readFileSync(path, 'utf8').replace('Long="1"', 'Long="7"'));
    pause.release(fate);
    await round;
  }
  await api.deliver();
  expect([arrivals(collected), api.files()]).toEqual([[1], []]);
  expect((await api.batch()).timeline.map(({ action }) => action).join(' ')).toBe(
    'created renaming withdrawn failed renaming failed withdrawn renaming sent',
  );
});

test('a far side that takes even the temporary file is not fed again, and a temporary folder keeps clear of it', async () => {
  const { api, occ } = await sftpOffice();
  occ.server.hooks.add(({ when, operation }) => {
    if (when !== 'after' || operation !== 'close') return;
    for (const name of api.files()) if (name.startsWith('.')) rmSync(join(occ.folder, name));
  });
  await api.batchOf(1);
  await api.deliver();
  expect(await api.batch()).toMatchObject({ status: 'unconfirmed', attempts: 1 });

  const { databaseUrl, outbound, sftp } = api.settings;
  const mended = await office({ databaseUrl, outbound, sftp, batches: { temporaryFolder: 'tmp' } });
  await mended.act('settle', { outcome: 'not-sent' });
  await mended.deliver();
  expect([api.files(), readdirSync(join(occ.folder, 'tmp'))]).toEqual([[FIRST_FILE, 'tmp'], []]);
});

test('failures are retried ever more slowly, become an exception, and end when the folder is back', async () => {
  const share = join(scratchFolder(), 'share');
  const api = await office({ outbound: pathToFileURL(share).href, batches: { maxRetrySeconds: 6 } }, share);
  await api.batchOf(1);
  for (const seconds of [1, 2, 4, 6]) {
    const started = Date.now();
    await api.deliver();
    const failedAt = Date.parse((await api.batch()).nextAttemptAt) - seconds * 1000;
    expect(failedAt).toBeGreaterThanOrEqual(started);
    expect(failedAt).toBeLessThanOrEqual(Date.now());
  }
  expect(await api.all('/v1/exceptions')).toMatchObject([
    { kind: 'batch-failing', message: expect.stringContaining('there is no folder') },
  ]);
  mkdirSync(share);
  await api.act('retry');
  await api.sweep('delivery');
  expect([api.files(), await api.exceptions()]).toEqual([[FIRST_FILE], []]);
});

test("a batch that hangs holds up its own member's next, and no other member's", async () => {
  const { api, occ } = await sftpOffice();
  const collected = occ.collect();
  await api.batchOf(1);
  const pause = occ.pause('before write');
  const round = api.deliver();
  await pause.reached;
  await api.batchOf(2);
  await api.batchOf(3, { member: '00456' });
  await api.becomes('sent', 3);
  expect(await api.batch(2)).toMatchObject({ status: 'pending', waitingFor: '1', attempts: 0 });
  pause.release();
  await round;
  expect(arrivals(collected)).toEqual([3, 1, 2]);
});

test('a name that is taken is never overwritten: the batch waits for an operator', async () => {
  const api = await office();
  await api.batchOf(1);
  const twin = await api.batchOf(2, { member: '00456' });
  writeFileSync(join(api.outbound, FIRST_FILE), 'from another system');
  writeFileSync(join(api.outbound, twin.fileName), (await api.get('/v1/batches/2/file')).bytes);
  await api.deliver();
  expect(await api.statuses('batches')).toEqual(['held', 'unconfirmed']);
  expect((await api.act('settle', { outcome: 'not-sent', force: true }, 2)).status).toBe(409);

  const { fileName } = (await api.act('retry')).body;
  await api.deliver();
  expect([fileName, quantitiesIn(api.read(fileName))]).toEqual(['00123-20261221-0002.xml', [1]]);
  expect(api.read()).toBe('from another system');
});

test('with no host key pinned nothing is sent, and the batch shows the key offered but not the password', async () => {
  const { api, occ } = await sftpOffice({ sftp: { password: 'hunter2' } });
  await api.batchOf(1);
  await api.deliver();
  const { text, body } = await api.get('/v1/batches/1');
  expect(body.statusReason).toContain(occ.server.fingerprint);
  expect([text.includes('hunter2'), occ.steps]).toEqual([false, []]);
});
