import { readFile } from 'node:fs/promises';
import { TransportError } from '#libs/files/transport';

/** Read at each use, so that a key can be replaced without a restart. */
export async function readNamedFile(setting: string, path?: string): Promise<Buffer | undefined> {
  if (!path) return undefined;
  return readFile(path).catch(({ code }: NodeJS.ErrnoException) => {
    // The path is left out: someone may have put the key itself in its place.
    throw new TransportError('invalid', `Cannot read the file that the setting ${setting} names (${code}).`);
  });
}
