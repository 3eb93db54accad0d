import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, openSync, rmSync, statSync, truncateSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../support/scratch.js';

/** A file system of its own until the running test ends. The test is skipped where none can be mounted. */
export function smallDisk({ skip }, megabytes) {
  const folder = scratchFolder();
  const { status } = spawnSync('mount', ['-t', 'tmpfs', '-o', `size=${megabytes}m`, 'tmpfs', folder]);
  skip(status !== 0, 'A tmpfs cannot be mounted here. It takes root on Linux.');
  onTestFinished(() => void execFileSync('umount', ['--lazy', folder]));
  const ballast = join(folder, '.ballast');
  return {
    folder,
    /** Takes all the room there is, but for `spareBytes`. */
    fill(spareBytes = 0) {
      const file = openSync(ballast, 'a');
      const block = Buffer.alloc(2 ** 20);
      try {
        for (;;) writeSync(file, block);
      } catch (error) {
        if (error.code !== 'ENOSPC') throw error;
      } finally {
        closeSync(file);
      }
      truncateSync(ballast, statSync(ballast).size - spareBytes);
    },
    free: () => rmSync(ballast),
  };
}
