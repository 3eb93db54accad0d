import { userInfo } from 'node:os';
import { freePort, PASSWORD_HASH, serverHome } from './programs.js';

/**
 * OpenSSH's server on loopback, with keys and settings of its own, offering SFTP alone to the current user.
 * With `nssWrapper`, it reads that user's password from a file of the test's, and not from the system's.
 */
export async function startSshd(program, { settings = [], hostKeys = ['ed25519'], nssWrapper = '' } = {}) {
  const place = serverHome();
  const { home } = place;
  const { username, uid, gid } = userInfo();
  for (const type of hostKeys) place.newKey(type, type, ...(type === 'rsa' ? ['-b', '2048'] : []));
  place.keygen('-q', '-t', 'ed25519', '-N', 'a passphrase', '-a', '1', '-f', 'client');
  place.newKey('rsa-client', 'rsa', '-b', '2048');

  const port = await freePort();
  const config = place.write('config', [
    // The first value of a setting holds.
    ...settings,
    `ListenAddress 127.0.0.1:${port}`,
    ...hostKeys.map((type) => `HostKey ${home}/${type}`),
    `AuthorizedKeysFile ${home}/client.pub ${home}/rsa-client.pub`,
    'AuthenticationMethods publickey',
    'PidFile none',
    'StrictModes no',
    'DisableForwarding yes',
    'Subsystem sftp internal-sftp',
    'ForceCommand internal-sftp',
  ]);
  const accounts = nssWrapper && {
    LD_PRELOAD: nssWrapper,
    NSS_WRAPPER_PASSWD: place.write('passwd', [
      `${username}:x:${uid}:${gid}::${home}:/bin/sh`,
      'sshd:x:65534:65534::/run/sshd:/bin/false',
    ]),
    NSS_WRAPPER_GROUP: place.write('group', [`${username}:x:${gid}:`]),
    NSS_WRAPPER_SHADOW: place.write('shadow', [`${username}:${PASSWORD_HASH}:::::::`]),
  };

  return {
    ...place,
    ...(await place.run(program, ['-D', '-e', '-f', config], /Server listening/, accounts)),
    port,
    url: (folder) => `sftp://${username}@127.0.0.1:${port}${folder}`,
    options: {
      hostKeys: [place.fingerprint(hostKeys[0])],
      privateKey: place.read('client'),
      passphrase: 'a passphrase',
    },
  };
}
