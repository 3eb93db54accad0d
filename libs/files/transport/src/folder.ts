import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import * as fs from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Driver } from './driver.js';
import { ifNotFound, nameTaken, TransportError } from './error.js';
import type { NewFile } from './transport.js';

export const folderDriver: Driver = {
  names: async (folder) => (await fs.readdir(folder).catch(translate)).map((name) => ({ name })),

  async stat(path) {
    const stats = await fs.stat(path).catch(translate);
    return { isFile: stats.isFile(), size: stats.size, modified: stats.mtime };
  },

  async *read(path) {
    try {
      yield* createReadStream(path) as AsyncIterable<Buffer>;
    } catch (error) {
      translate(error);
    }
  },

  async create(path): Promise<NewFile> {
    const file = await fs.open(path, 'wx').catch(translate);
    return {
      append: (chunk) => file.appendFile(chunk).catch(translate),
      flush: () => Promise.resolve(),
      async finish() {
        await file.sync().catch(translate);
        await file.close().catch(translate);
        await syncFolders(path);
      },
      abandon: () => file.close(),
    };
  },

  // link() then unlink() would refuse to overwrite by itself, but for a moment the file has both names. Were the
  // process to die then and the far side to collect, the temporary name would say "not sent yet". rename() is one step.
  async rename(from, to) {
    const claim = await claimName(from, to);
    try {
      if (await exists(to)) throw nameTaken();
      await fs.rename(from, to).catch(translate);
    } finally {
      await fs.unlink(claim).catch(() => {});
    }
    await syncFolders(to, from);
  },

  async remove(path) {
    await fs.unlink(path).catch(translate);
    await syncFolders(path);
  },

  async makeFolder(path) {
    await fs.mkdir(path).catch(translate);
    await syncFolders(path);
  },

  close: () => Promise.resolve(),
};

const CLAIMED_BY = 'claimed by ';

/**
 * Keeps two processes from both finding a name free. The claim is a dangling link beside the source, which appears
 * in one step together with its owner. One left by a crash serves the same source again, and lapses once that is gone.
 */
async function claimName(from: string, to: string): Promise<string> {
  const claim = join(dirname(from), `.claim-${createHash('sha1').update(basename(to)).digest('hex')}`);
  try {
    await fs.symlink(CLAIMED_BY + basename(from), claim);
    return claim;
  } catch (error) {
    // Some shares have no links. There, the look just before the rename is the only guard.
    if (errorCode(error) !== 'EEXIST') return claim;
  }
  const owner = (await fs.readlink(claim).catch(translate).catch(ifNotFound))?.slice(CLAIMED_BY.length);
  if (owner === basename(from)) return claim;
  if (owner) {
    if (await exists(join(dirname(from), owner))) throw nameTaken();
    await fs.unlink(claim).catch(translate).catch(ifNotFound);
  }
  return claimName(from, to);
}

async function exists(path: string): Promise<boolean> {
  return (await fs.lstat(path).catch(translate).catch(ifNotFound)) !== undefined;
}

/** A name survives a power cut only once its folder has been synced. */
async function syncFolders(...paths: string[]): Promise<void> {
  for (const path of new Set(paths.map((each) => dirname(each)))) {
    try {
      const folder = await fs.open(path, 'r');
      await folder.sync().finally(() => folder.close());
    } catch (error) {
      // Windows, some shares and write-only drop folders cannot do it.
      if (!['EINVAL', 'ENOTSUP', 'EPERM', 'EACCES', 'EISDIR'].includes(errorCode(error))) translate(error);
    }
  }
}

function errorCode(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

function translate(error: unknown): never {
  const code = errorCode(error);
  if (code === 'ENOENT' || code === 'ENOTDIR') throw new TransportError('not-found', 'there is no such file');
  throw code === 'EEXIST' ? nameTaken() : new TransportError('failed', (error as Error).message);
}
