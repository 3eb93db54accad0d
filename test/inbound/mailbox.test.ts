import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { startService } from '../support/service.js';
import { startPulling } from './inbound.js';
import { fixml, trade, trades } from './messages.js';

const ONCE = { manners: { downloadOnce: true } };

test('a file that is given only once is stored, whatever fails after its last byte', async () => {
  const api = await startPulling('sftp', ONCE);
  const mishaps = [
    () => {},
    () => api.sftp.fail('before stat', { path: /xml/ }),
    () => api.sftp.drop('before stat', { path: /xml/ }),
    () => api.sftp.drop('before close', { path: /xml/ }),
    () => api.sftp.drop('before read', { skip: 1 }),
  ];
  for (const [index, mishap] of mishaps.entries()) {
    api.drop(`${index}.xml`, fixml(trade(index + 1)));
    void mishap();
    expect(await api.pull()).toEqual({ [`${index}.xml`]: 'stored' });
  }
  expect([await api.pull(), await api.open(), api.names()]).toEqual([{}, [], []]);
});

test('one whose download drops is an exception until it comes again, and what came is kept unused', async () => {
  const api = await startPulling('sftp', ONCE);
  const text = fixml(...trades(300));
  api.drop('long.xml', text);
  api.drop('next.xml', fixml(trade(999)));
  void api.sftp.drop('before read', { skip: 1 });
  expect(await api.pull()).toEqual({ 'long.xml': 'failed', 'next.xml': 'stored' });
  await api.pull();
  expect(await api.open()).toEqual(['dds-file-missed', 'dds-file-quarantined']);
  const [{ subjectId }] = await api.all('/v1/exceptions?kind=dds-file-missed');
  expect((await api.get(`/v1/dds/files/${subjectId}/file`)).text).toBe(text.slice(0, 30 * 1024));
  expect(await api.all('/v1/stock-loan/trades')).toHaveLength(1);

  api.drop('long.xml', text);
  expect([await api.pull(), await api.open()]).toEqual([{ 'long.xml': 'stored' }, ['dds-file-quarantined']]);
});

test('a file that another node has in hand is not missed, nor overtaken by its correction', async () => {
  const api = await startPulling('sftp', ONCE);
  const { databaseUrl, inbound, sftp, dds } = api.settings;
  const other = await startService({ databaseUrl, inbound, sftp, dds });
  api.drop('original.xml', fixml(trade(1)));
  api.drop('correction.xml', fixml(trade(1, { quantity: '200' })));
  const download = api.sftp.pause('before read');
  const first = api.pull();
  await download.reached;
  expect((await other.post('/v1/dds/pulls')).body.files).toMatchObject([{ outcome: 'waiting' }]);
  expect(await api.open()).toEqual([]);
  download.release();
  await first;
  expect(await api.all('/v1/stock-loan/trades')).toMatchObject([{ quantity: 200, version: 2 }]);
});

test('a file whose listed and stat times differ is stored and deleted', async () => {
  const api = await startPulling('sftp', { manners: { statSkewSeconds: 3600 }, dds: { deleteAfterPull: true } });
  api.drop('a.xml', fixml(trade(1)));
  expect([await api.pull(), await api.pull(), api.names(), await api.open()]).toEqual([
    { 'a.xml': 'stored' },
    {},
    [],
    [],
  ]);
});

test('a file that waits too long, or goes while it waits, is an exception', async () => {
  const api = await startPulling('sftp');
  api.drop('empty.xml', '');
  api.drop('restless.xml', trade(1));
  const grow = ({ operation }) => void (operation === 'list' && appendFileSync(join(api.folder, 'restless.xml'), '\n'));
  api.sftp.server.hooks.add(grow);
  expect([await api.pull(), await api.open()]).toEqual([{ 'empty.xml': 'waiting', 'restless.xml': 'waiting' }, []]);
  api.clock.advance(300);
  await api.pull();
  expect(await api.open()).toEqual(['dds-file-not-fetched', 'dds-file-not-fetched']);
  api.sftp.server.hooks.delete(grow);
  for (const name of api.names()) rmSync(join(api.folder, name));
  await api.pull();
  expect(await api.open()).toEqual(['dds-file-missed', 'dds-file-missed']);
});

test('a file that another node sees while it is being deleted is not missed', async () => {
  const api = await startPulling('sftp', { dds: { deleteAfterPull: true } });
  const { databaseUrl, inbound, sftp, dds } = api.settings;
  const other = await startService({ databaseUrl, inbound, sftp, dds });
  api.drop('a.xml', fixml(trade(1)));
  const deleting = api.sftp.pause('before remove');
  const first = api.pull();
  await deleting.reached;
  const opening = api.sftp.pause('before open');
  const second = other.post('/v1/dds/pulls');
  await opening.reached;
  deleting.release();
  await first;
  opening.release();
  await second;
  expect([await api.pull(), await api.open(), api.names()]).toEqual([{}, [], []]);
});

test('one whose download drops is missed even if another has its name by the end of the outage', async () => {
  const api = await startPulling('sftp', ONCE);
  api.drop('trades.xml', fixml(...trades(300)));
  let isOut = false;
  const outage = ({ operation }) => {
    isOut ||= operation === 'read';
    return isOut ? 'drop' : undefined;
  };
  api.sftp.server.hooks.add(outage);
  await api.post('/v1/dds/pulls');
  api.sftp.server.hooks.delete(outage);
  api.drop('trades.xml', fixml(trade(999)));
  expect([await api.pull(), await api.open()]).toEqual([{ 'trades.xml': 'stored' }, ['dds-file-missed']]);
});

test('an empty marker is no exception, and nor is a file that is ignored after it was seen', async () => {
  const api = await startPulling('folder');
  for (const name of ['a.xml.done', 'a.stamp']) api.drop(name, '');
  api.drop('b.done', fixml(trade(1)));
  expect(await api.pull()).toEqual({ 'a.stamp': 'waiting', 'b.done': 'stored' });
  api.clock.advance(300);
  await api.pull();
  expect(await api.open()).toEqual(['dds-file-not-fetched']);

  const { databaseUrl, dds } = api.settings;
  const inbound = pathToFileURL(api.folder).href;
  const mended = await startService({ databaseUrl, inbound, dds: { ...dds, ignore: ['*.stamp'] } });
  rmSync(join(api.folder, 'a.xml.done'));
  await mended.post('/v1/dds/pulls');
  expect(await api.open()).toEqual([]);
});
