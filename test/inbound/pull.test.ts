import { appendFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { startPulling } from './inbound.js';
import { fixml, trade, trades } from './messages.js';

const TRADES = '/v1/stock-loan/trades';

test.each(['folder', 'sftp'])('a pull by %s takes each file once, whatever its packing or name', async (over) => {
  const api = await startPulling(over, { maxFileMegabytes: 1 });
  api.drop('huge.xml', fixml(...trades(4000)));
  api.drop('bad.xml', '<a><b></a>');
  api.drop('z.xml', fixml(trade(1)));
  api.drop('y.gz', gzipSync(fixml(trade(1, { quantity: '200' }))));
  api.drop('x.zip', zipSync({ 'x.xml': strToU8(fixml(trade(2))) }));
  api.drop('empty.xml', '');
  for (const name of ['.hidden', 'a.xml.TMP', 'a.xml.filepart']) api.drop(name, fixml(trade(9)));
  expect(await api.pull()).toEqual({
    'huge.xml': 'failed',
    'bad.xml': 'quarantined',
    'z.xml': 'stored',
    'y.gz': 'stored',
    'x.zip': 'stored',
    'empty.xml': 'waiting',
  });
  expect(await api.all(TRADES)).toMatchObject([{ reportId: '2' }, { reportId: '1', quantity: 200 }]);
  expect(await api.open()).toEqual(['dds-file-not-fetched', 'dds-file-quarantined']);

  renameSync(join(api.folder, 'z.xml'), join(api.folder, 'renamed.xml'));
  api.drop('y.gz', gzipSync(fixml(trade(3))));
  api.drop('empty.xml', fixml(trade(4)));
  api.drop('huge.xml', fixml(trade(5)));
  expect(await api.pull()).toEqual({
    'renamed.xml': 'repeated',
    'y.gz': 'stored',
    'empty.xml': 'stored',
    'huge.xml': 'stored',
  });
  expect(await api.open()).toEqual(['dds-file-quarantined']);

  api.sftp?.steps.splice(0);
  expect((await api.post('/v1/dds/pulls')).body).toEqual({ files: [], unchanged: 6, ignored: 3, deleted: 0 });
  expect(api.sftp?.steps.filter(({ operation }) => operation === 'read') ?? []).toEqual([]);
  expect(await api.pull('?force=true')).toMatchObject({ 'x.zip': 'repeated' });
  expect([api.names().length, (await api.all(TRADES)).length]).toEqual([9, 5]);
});

test('a file that is still being written is left until it is whole, and one that stays cut off is quarantined', async () => {
  const api = await startPulling('sftp');
  const [path, text] = [join(api.folder, 'slow.xml'), fixml(trade(1), trade(2))];
  writeFileSync(path, text.slice(0, 50));
  const download = api.sftp.pause('before read');
  const first = api.pull();
  await download.reached;
  appendFileSync(path, text.slice(50, 500));
  download.release();
  expect(await first).toEqual({ 'slow.xml': 'waiting' });

  writeFileSync(join(api.folder, 'stalled.gz'), gzipSync(text).subarray(0, 60));
  expect(await api.pull()).toEqual({ 'slow.xml': 'waiting', 'stalled.gz': 'waiting' });
  expect(await api.all('/v1/dds/files')).toEqual([]);

  appendFileSync(path, text.slice(500));
  api.clock.advance(300);
  expect(await api.pull()).toEqual({ 'slow.xml': 'stored', 'stalled.gz': 'quarantined' });
});

test('a file that grows between the two looks is not downloaded', async () => {
  const api = await startPulling('sftp');
  api.drop('growing.xml', trade(1));
  api.sftp.server.hooks.add(
    ({ operation }) => void (operation === 'list' && appendFileSync(join(api.folder, 'growing.xml'), '\n')),
  );
  expect(await api.pull()).toEqual({ 'growing.xml': 'waiting' });
  expect(api.sftp.steps.map(({ operation }) => operation)).not.toContain('read');
});

test('a dropped download keeps its place in the order, and one that keeps failing stops no other', async () => {
  const api = await startPulling('sftp');
  api.drop('locked.xml', fixml(trade(2)));
  api.drop('original.xml', fixml(trade(1)));
  api.drop('correction.xml', fixml(trade(1, { quantity: '200' })));
  const locked = ({ path, operation }) => (operation === 'open' && path.includes('locked') ? 'fail' : undefined);
  api.sftp.server.hooks.add(locked);
  void api.sftp.drop('before read', { path: /original/ });
  expect(await api.pull()).toEqual({ 'locked.xml': 'failed', 'original.xml': 'stored', 'correction.xml': 'stored' });
  expect(await api.all(TRADES)).toMatchObject([{ quantity: 200, version: 2 }]);
  api.sftp.server.hooks.delete(locked);
  expect([await api.pull(), await api.open()]).toEqual([{ 'locked.xml': 'stored' }, []]);
});

test('a failing connection is an exception until a pull succeeds, whose time is on record', async () => {
  const api = await startPulling('sftp');
  void api.sftp.drop('before list');
  expect((await api.post('/v1/dds/pulls')).status).toBe(502);
  void api.sftp.fail('before list');
  await api.sweep('dds-pull');
  expect([await api.open(), (await api.get('/v1/dds/pulls/last')).body]).toEqual([
    ['dds-pull-failing'],
    { succeededAt: null },
  ]);
  await api.sweep('dds-pull');
  expect(await api.open()).toEqual([]);
  expect((await api.get('/v1/dds/pulls/last')).body.succeededAt).toBe(api.clock.now().toISOString());
  expect((await (await api.as('submitter', { members: ['00311'] })).post('/v1/dds/pulls')).status).toBe(403);
});

test('when told to, a pull deletes what is stored, but not what is quarantined or has just replaced it', async () => {
  const api = await startPulling('sftp', { dds: { deleteAfterPull: true } });
  api.drop('bad.xml', '<a><b></a>');
  api.drop('daily.xml', fixml(trade(1)));
  const deleting = api.sftp.pause('before rename');
  const first = api.pull();
  await deleting.reached;
  api.drop('daily.xml', fixml(trade(2)));
  deleting.release();
  await first;

  void api.sftp.fail('before remove');
  await api.pull();
  expect([await api.open(), (await api.all(TRADES)).length]).toEqual([
    ['dds-file-not-deleted', 'dds-file-quarantined'],
    2,
  ]);
  await api.pull();
  expect([await api.open(), api.names()]).toEqual([['dds-file-quarantined'], ['bad.xml']]);
});

test('the schedule pulls by itself', async () => {
  const api = await startPulling('folder', { jobs: { enabled: true }, dds: { schedule: '* * * * * *' } });
  api.drop('trades.xml', fixml(trade(1)));
  await expect
    .poll(() => api.all('/v1/dds/files'))
    .toMatchObject([{ status: 'stored', source: 'pulled', receivedBy: 'clearpost' }]);
});
