import { execFileSync } from 'node:child_process';
import { userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { freePort, PASSWORD, PASSWORD_HASH, serverHome } from './programs.js';

/** ProFTPD's mod_sftp on loopback, serving `folder` to one user of its own. */
export async function startProftpd(program, folder, settings = []) {
  const place = serverHome();
  const { username, uid, gid } = userInfo();
  for (const name of ['host', 'client']) place.newKey(name, 'rsa', '-b', '2048', '-m', 'PEM');
  const port = await freePort();
  const config = place.write('config', [
    `ModulePath ${join(dirname(program), '../lib/proftpd')}`,
    'LoadModule mod_sftp.c',
    'DefaultAddress 127.0.0.1',
    'SocketBindTight on',
    'UseIPv6 off',
    'UseReverseDNS off',
    `Port ${port}`,
    `User ${username}`,
    `Group ${execFileSync('id', ['-gn'], { encoding: 'utf8' }).trim()}`,
    `PidFile ${place.home}/pid`,
    `ScoreboardFile ${place.home}/scoreboard`,
    'DelayTable none',
    'WtmpLog off',
    'TransferLog none',
    'RootLogin on',
    'RequireValidShell off',
    'AuthOrder mod_auth_file.c',
    `AuthUserFile ${place.write('passwd', [`firm:${PASSWORD_HASH}:${uid}:${gid}::${folder}:/bin/false`])}`,
    'SFTPEngine on',
    `SFTPHostKey ${place.home}/host`,
    `SFTPAuthorizedUserKeys file:${place.write('authorized', [place.keygen('-e', '-f', 'client.pub')])}`,
    ...settings,
  ]);
  return {
    ...(await place.run(program, ['-n', '-c', config], /STARTUP/)),
    url: `sftp://firm@127.0.0.1:${port}${folder}`,
    keyFile: join(place.home, 'client'),
    options: { hostKeys: [place.fingerprint('host')], password: PASSWORD },
  };
}
