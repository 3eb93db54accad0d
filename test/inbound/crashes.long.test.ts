import { expect, test } from 'vitest';
import { startWorkerProcess } from '../support/process.js';
import { pauseWrite } from './gate.js';
import { startPulling } from './inbound.js';
import { fixml, trade } from './messages.js';

/** It pulls as soon as it starts. */
const startWorker = (api) => startWorkerProcess(api, { dds: { ...api.settings.dds, schedule: 3600 } });

async function startWithFiles(given = {}) {
  const api = await startPulling('sftp', { dds: { deleteAfterPull: true }, ...given });
  api.drop('first.xml', fixml(trade(1), trade(2)));
  api.drop('second.xml', fixml(trade(2, { quantity: '200' }), trade(3)));
  return api;
}

async function expectEachOnce(api) {
  const stored = (await api.all('/v1/dds/messages')).map(
    ({ record, status }) => `${record.reportId} ${record.quantity} ${status}`,
  );
  expect(stored).toEqual(['3 100 current', '2 200 current', '2 100 superseded', '1 100 current']);
  expect(await api.sql(`SELECT count(*)::int FROM journal WHERE subject = 'dds-file' AND action = 'stored'`)).toEqual([
    { count: 2 },
  ]);
  expect([api.names(), await api.open()]).toEqual([[], []]);
}

const onSftp = (moment) => (api) => {
  const { reached, release } = api.sftp.pause(moment);
  return { reached: () => reached, release };
};
const onWrite = (table, condition?, options?) => (api) => pauseWrite(api, table, condition, options);

const STEPS = {
  'noting what is listed': onWrite('dds_sightings'),
  downloading: onSftp('after read'),
  archiving: onWrite('archived_chunks'),
  'committing the archive': onWrite('dds_files', `NEW.status = 'received'`, { atCommit: true }),
  'storing messages': onWrite('dds_messages', 'NEW.version = 2'),
  'committing the messages': onWrite('dds_files', `NEW.status = 'stored'`, { atCommit: true }),
  'about to delete': onSftp('after rename'),
  deleting: onSftp('after remove'),
};

test.each(Object.keys(STEPS))('a worker killed while %s leaves each message stored once', async (step) => {
  const api = await startWithFiles();
  const pause = await STEPS[step](api);
  const worker = await startWorker(api);
  await pause.reached();
  await worker.stop('SIGKILL');
  await pause.release();
  await api.pull();
  await expectEachOnce(api);
});

test.each(['downloading', 'storing messages'])(
  'a worker that freezes while %s and wakes stores nothing twice',
  async (step) => {
    const api = await startWithFiles({ database: { idleTransactionSeconds: 2 } });
    const pause = await STEPS[step](api);
    const worker = await startWorker(api);
    await pause.reached();
    worker.child.kill('SIGSTOP');
    await pause.release();
    await api.pull();
    await api.sql('DELETE FROM dds_pulls');

    worker.child.kill('SIGCONT');
    await expect.poll(async () => (await api.get('/v1/dds/pulls/last')).body.succeededAt).not.toBeNull();
    expect(await worker.stop()).toBe(0);
    await api.sweep('dds-load-reports');
    await expectEachOnce(api);
  },
);
