import * as openpgp from 'openpgp';
import { PgpError } from './error.js';

const ARMORED_BLOCK = /-----BEGIN PGP [A-Z ]+-----[^]*?-----END PGP [A-Z ]+-----/g;

/** Binary, or any number of armored blocks: OpenPGP.js by itself reads only the first. */
export async function readKeys(file: Buffer | undefined, whose: string): Promise<openpgp.Key[]> {
  if (!file) return [];
  const blocks = file.toString('latin1').match(ARMORED_BLOCK);
  try {
    if (!blocks) return await openpgp.readKeys({ binaryKeys: file });
    return (await Promise.all(blocks.map((armoredKeys) => openpgp.readKeys({ armoredKeys })))).flat();
  } catch (error) {
    throw new PgpError(`${whose} OpenPGP key cannot be read: ${(error as Error).message}.`);
  }
}

export async function unlock(key: openpgp.Key, passphrase = ''): Promise<openpgp.PrivateKey> {
  if (!key.isPrivate()) throw new PgpError("The firm's OpenPGP key is only the public half. Give the private one.");
  if (key.isDecrypted()) return key;
  return openpgp.decryptKey({ privateKey: key, passphrase }).catch((error: Error) => {
    throw new PgpError(`The firm's OpenPGP key cannot be unlocked with pgp.passphrase: ${error.message}.`);
  });
}

/** An old key may stay in the file for its signatures. With none that is valid, all are given, so that the error says why. */
export async function fitToEncrypt(keys: openpgp.Key[]): Promise<openpgp.Key[]> {
  const tried = await Promise.allSettled(keys.map((key) => key.getEncryptionKey()));
  const fit = keys.filter((_, index) => tried[index]?.status === 'fulfilled');
  return fit.length ? fit : keys;
}
