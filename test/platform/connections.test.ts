import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Connections } from '#server/platform/connections/connections.service';
import { loadSettings } from '#server/settings';
import { scratchFolder } from '../support/scratch.js';
import { startService } from '../support/service.js';
import { sftpServer } from '../support/sftp.js';

test('the default folders are made at start', async () => {
  const { dataDir } = (await startService()).settings;
  expect(['outbound', 'inbound'].map((name) => existsSync(join(dataDir, name)))).toEqual([true, true]);
});

test('the inbound server may have a host key and a password of its own', async () => {
  const [outbound, inbound] = [await sftpServer({ password: 'one' }), await sftpServer({ password: 'two' })];
  const sftp = { ...outbound.options, inbound: inbound.options };
  const connections = (await startService({ outbound: outbound.url(), inbound: inbound.url(), sftp })).app.get(
    Connections,
  );
  for (const direction of ['outbound', 'inbound'])
    expect(await connections.use(direction, (far) => far.list())).toEqual([]);
});

test.each([
  ['CLEARPOST_OUTBOUND', 'ftp://firm:hunter2@127.0.0.1/in'],
  ['CLEARPOST_INBOUND', '/hunter2'],
  ['CLEARPOST_SFTP_HOST_KEYS', 'MD5:hunter2'],
  ['CLEARPOST_SFTP_PROXY', 'socks4://firm:hunter2@127.0.0.1:1080'],
  ['CLEARPOST_SFTP_OLDER_ALGORITHMS', 'rot13'],
  ['CLEARPOST_BATCHES_FILE_NAME', '{member}-{date}.xml'],
  ['CLEARPOST_BATCHES_FILE_NAME', '.{member}{date}{sequence}'],
  ['CLEARPOST_BATCHES_FILE_NAME', 'a/{member}{date}{sequence}'],
  ['CLEARPOST_BATCHES_TEMPORARY_FOLDER', '..'],
])('%s=%s stops the start, without repeating a secret', (name, value) => {
  expect(() => loadSettings({ [name]: value })).toThrow(name);
  expect(() => loadSettings({ [name]: value })).not.toThrow('hunter2');
});

test('a key file that cannot be read stops the start', async () => {
  await expect(startService({ sftp: { keyFile: join(scratchFolder(), 'missing') } })).rejects.toThrow('keyFile');
});
