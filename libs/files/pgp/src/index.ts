import type { KeyFiles, Keyring } from './keyring.js';

export { PgpError } from './error.js';
export type { Keyring, Sealing } from './keyring.js';
export { isOpenPgp } from './recognise.js';

/** OpenPGP.js is large, so it is loaded only here. */
export async function openKeyring(files: KeyFiles): Promise<Keyring> {
  return (await import('./keyring.js')).Keyring.open(files);
}
