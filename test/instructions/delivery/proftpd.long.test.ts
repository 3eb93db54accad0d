import { describe, expect, onTestFinished, test } from 'vitest';
import { startProftpd } from '../../libs/files/transport/proftpd.js';
import { installed } from '../../libs/files/transport/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { colleague, FIRST_FILE, office, quantitiesIn } from './office.js';

const PROFTPD = installed('TEST_PROFTPD', '/usr/sbin/proftpd');

async function proftpdOffice(settings, login = () => ({})) {
  const folder = scratchFolder();
  const server = await startProftpd(PROFTPD, folder, settings);
  onTestFinished(server.stop);
  return { server, api: await office({ outbound: server.url, sftp: { ...server.options, ...login(server) } }, folder) };
}

const deny = (commands) => [`<Limit ${commands}>`, 'DenyAll', '</Limit>'];
const DIRECT = { batches: { delivery: 'direct' } };

describe.runIf(PROFTPD)('ProFTPD', () => {
  test('wants a key and then a password, and takes a batch by rename', async () => {
    const { api } = await proftpdOffice(['SFTPAuthMethods publickey+password'], ({ keyFile }) => ({ keyFile }));
    await api.batchOf(1);
    await api.deliver();
    expect([await api.batch(), api.files()]).toMatchObject([{ status: 'sent' }, [FIRST_FILE]]);
  });

  test('forbids reading back, so a batch is uploaded once, and goes after a change to direct', async () => {
    const { api } = await proftpdOffice(deny('RETR'));
    await api.batchOf(1);
    await api.deliver();
    const uploaded = api.files();
    await api.deliver();
    expect([uploaded.length, api.files()]).toEqual([1, uploaded]);
    await (await colleague(api, DIRECT)).deliver();
    expect([api.files(), await api.statuses('batches')]).toEqual([[FIRST_FILE], ['sent']]);
  });

  test('allows nothing but writing, and takes a batch directly', async () => {
    const { api } = await proftpdOffice(deny('RETR DELE RNFR RNTO MKD LIST READDIR OPENDIR STAT LSTAT'));
    await api.batchOf(1);
    await (await colleague(api, DIRECT)).deliver();
    expect([await api.statuses('batches'), quantitiesIn(api.read())]).toEqual([['sent'], [1]]);
  });

  test('is given a wrong password once', async () => {
    const { api, server } = await proftpdOffice(['MaxLoginAttempts 1'], () => ({ password: 'wrong' }));
    await api.batchOf(1);
    await api.deliver();
    await api.deliver();
    expect(await api.exceptions()).toContain('sftp-login-refused');
    expect(server.log().match(/Login failed/g)).toHaveLength(1);
  });
});
