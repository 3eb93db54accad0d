import { mkdtemp, open, rm, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { batchFooter, batchHeader, batchLine, writeMessage, type BatchOptions } from '#libs/occ/instructions';
import { checkFile } from './check-file.js';
import { EXIT, UsageError } from './exit.js';
import { openInput } from './input.js';
import type { InstructionFlags } from './instruction-flags.js';
import { printFindings } from './print-findings.js';

/** The messages wait on disk: the header needs their count, and the last one may yet hold an error. */
export async function buildBatch(path: string, flags: InstructionFlags & BatchOptions): Promise<number> {
  const input = await openInput(path);
  const spool = await openSpool().catch(cannotSpool);
  try {
    const { findings, batch } = await checkFile(input, flags, (instructions) => {
      const lines = instructions.map((instruction) => batchLine(writeMessage(instruction), flags));
      return spool.appendFile(lines.join('')).catch(cannotSpool);
    });
    await printFindings(input, findings.list());
    if (findings.errors || !batch.businessDate) return EXIT.errorsFound;
    process.stdout.write(batchHeader(batch.businessDate, batch.count, flags));
    await pipeline(spool.createReadStream({ start: 0, autoClose: false }), process.stdout, { end: false });
    process.stdout.write(batchFooter(flags));
    return EXIT.fine;
  } finally {
    await spool.close();
  }
}

/** A file with no name, so that nothing is left behind however the command ends. */
async function openSpool(): Promise<FileHandle> {
  const folder = await mkdtemp(join(tmpdir(), 'clearpost-'));
  const spool = await open(join(folder, 'messages'), 'w+');
  await rm(folder, { recursive: true });
  return spool;
}

function cannotSpool({ message }: Error): never {
  throw new UsageError(`cannot write a temporary file (${message}). Make room in ${tmpdir()}, or set TMPDIR.`);
}
