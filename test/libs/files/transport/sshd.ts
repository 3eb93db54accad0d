import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** OpenSSH's server on loopback, with keys and settings of its own, offering SFTP alone to the current user. */
export async function startSshd(program) {
  const home = mkdtempSync(join(tmpdir(), 'clearpost-sshd-'));
  const keygen = (...args) => execFileSync('ssh-keygen', args, { cwd: home, encoding: 'utf8' });
  keygen('-q', '-t', 'ed25519', '-N', '', '-f', 'host');
  keygen('-q', '-t', 'ed25519', '-N', 'a passphrase', '-a', '1', '-f', 'client');

  const port = await freePort();
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${home}/host`,
    `AuthorizedKeysFile ${home}/client.pub`,
    'AuthenticationMethods publickey',
    'PidFile none',
    'StrictModes no',
    'DisableForwarding yes',
    'Subsystem sftp internal-sftp',
    'ForceCommand internal-sftp',
  ];
  writeFileSync(join(home, 'config'), settings.join('\n'));

  const sshd = spawn(program, ['-D', '-e', '-f', join(home, 'config')], { stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  await new Promise((listening, reject) => {
    sshd.stderr.on('data', (text) => (log += text).includes('Server listening') && listening(undefined));
    sshd.on('error', reject).on('exit', () => reject(new Error(`sshd ended: ${log}`)));
  });

  return {
    url: (folder) => `sftp://${userInfo().username}@127.0.0.1:${port}${folder}`,
    options: {
      hostKeys: [keygen('-l', '-f', 'host.pub').split(' ')[1]],
      privateKey: readFileSync(join(home, 'client')),
      passphrase: 'a passphrase',
    },
    async stop() {
      sshd.kill();
      await once(sshd, 'exit');
      rmSync(home, { recursive: true });
    },
  };
}
