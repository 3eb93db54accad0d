import type { Algorithms, ServerHostKeyAlgorithm } from 'ssh2';

const OLDER = {
  kex: ['diffie-hellman-group-exchange-sha1', 'diffie-hellman-group14-sha1', 'diffie-hellman-group1-sha1'],
  serverHostKey: ['ssh-dss'],
  cipher: ['aes256-cbc', 'aes192-cbc', 'aes128-cbc', '3des-cbc'],
  hmac: ['hmac-sha2-256-96', 'hmac-sha2-512-96', 'hmac-sha1-96', 'hmac-md5', 'hmac-md5-96'],
} as const;

/** Those that are offered only when asked for, and then last. */
export const OLDER_ALGORITHMS = Object.values(OLDER).flat();
export type OlderAlgorithm = (typeof OLDER_ALGORITHMS)[number];

const HOST_KEY_TYPES = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'ssh-rsa',
] as const;
export type HostKeyType = (typeof HOST_KEY_TYPES)[number] | 'ssh-dss';

const among = <Name extends OlderAlgorithm>(names: readonly Name[], wanted: readonly OlderAlgorithm[]) =>
  names.filter((name) => wanted.includes(name));

export const hostKeyTypes = (older: readonly OlderAlgorithm[]): HostKeyType[] => [
  ...HOST_KEY_TYPES,
  ...among(OLDER.serverHostKey, older),
];

export function algorithms(types: HostKeyType[], older: readonly OlderAlgorithm[]): Algorithms {
  const added = <Name extends OlderAlgorithm>(names: readonly Name[]) => ({
    append: among(names, older),
    prepend: [],
    remove: [],
  });
  return {
    kex: added(OLDER.kex),
    cipher: added(OLDER.cipher),
    hmac: added(OLDER.hmac),
    serverHostKey: types.flatMap((type): ServerHostKeyAlgorithm[] =>
      type === 'ssh-rsa' ? ['rsa-sha2-512', 'rsa-sha2-256', type] : [type],
    ),
  };
}
