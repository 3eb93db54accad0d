import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { ArchiveSettings } from '../../platform/archive/archive.settings.js';
import { error, ok, type Result, warning } from './result.js';

/** A few segments of the embedded database's write-ahead log. */
const LEAST_MEGABYTES = 64;

/** Asks the system, and writes nothing. */
export function mayWriteIn(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK | constants.X_OK);
    return statSync(folder).isDirectory();
  } catch {
    return false;
  }
}

export function checkDisk({ dataDir, maxFileMegabytes }: ArchiveSettings): Result[] {
  let folder = resolve(dataDir);
  while (!existsSync(folder)) folder = dirname(folder);
  if (!mayWriteIn(folder))
    return [error(`${folder} is no folder that this account may write in.`, 'Give it that right, or change dataDir.')];
  const { bavail, bsize } = statfsSync(folder);
  const megabytes = Math.floor((bavail * bsize) / 2 ** 20);
  const free = `The disk of ${dataDir} has ${megabytes.toLocaleString('en-US')} MB free`;
  const advice = 'Free some space, but delete nothing in the data folder.';
  if (megabytes < LEAST_MEGABYTES) return [error(`${free}.`, advice)];
  // A file is kept there while it is taken in, and the embedded database then holds it too.
  if (megabytes < 2 * maxFileMegabytes) return [warning(`${free}, less than twice maxFileMegabytes.`, advice)];
  return [ok(`${free}.`)];
}
