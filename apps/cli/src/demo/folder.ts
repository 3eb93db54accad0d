import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../exit.js';

const MARK = 'clearpost-demo.pid';

/** Empties the folder, but only if an earlier demo made it and has ended. */
export async function takeFolder(folder: string): Promise<void> {
  const mark = join(folder, MARK);
  if (existsSync(mark)) {
    if (isRunning(Number(readFileSync(mark, 'utf8'))))
      throw new UsageError(`a demo is running in ${folder}. Stop it, or give another --folder.`);
    await stopOrphanedDatabase(folder);
    rmSync(folder, { recursive: true });
  } else if (existsSync(folder) && readdirSync(folder).length) {
    throw new UsageError(`${folder} holds something other than a demo. Give another --folder.`);
  }
  mkdirSync(folder, { recursive: true });
  writeFileSync(mark, String(process.pid));
}

export function releaseFolder(folder: string): void {
  writeFileSync(join(folder, MARK), '');
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** A killed demo leaves PostgreSQL running, and the last to use it stops it. */
async function stopOrphanedDatabase(dataDir: string): Promise<void> {
  if (!existsSync(join(dataDir, 'postgres/data/postmaster.pid'))) return;
  const { EmbeddedDatabase } = await import('#server/platform/database/embedded/embedded-database');
  await (await EmbeddedDatabase.open(dataDir)).close();
}
