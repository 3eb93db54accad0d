import { once } from 'node:events';
import { FindingList, InputError } from '#libs/base/findings';
import { unpack, type ByteSource } from '#libs/files/text';
import { EXIT } from '../exit.js';
import { openInput, type Input } from '../input.js';
import type { InstructionFlags } from '../instruction-flags.js';
import { printFindings } from '../print-findings.js';
import { readAnyFormat } from './formats.js';

/** Prints messages as they are read, and each file's findings after them. Gives the exit code. */
export async function parseFile(path: string, flags: InstructionFlags): Promise<number> {
  const input = await openInput(path);
  let errors = 0;
  try {
    for await (const { name, source } of unpack(input.source)) {
      const found = await printMessages(source, flags);
      if (!found.errors && !found.warnings) continue;
      errors += found.errors;
      const shown = name ? { name: `${input.name}/${name}` } : { name: input.name, reread: () => unpacked(input) };
      await printFindings(shown, found.list());
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    await printFindings({ name: input.name }, error.findings);
    errors++;
  }
  return errors ? EXIT.errorsFound : EXIT.fine;
}

async function printMessages(source: ByteSource, flags: InstructionFlags): Promise<FindingList> {
  const found = new FindingList();
  try {
    for await (const chunk of readAnyFormat(source, flags)) {
      let lines = '';
      for (const { value, findings } of chunk) {
        if (value) lines += `${JSON.stringify(value)}\n`;
        found.add(findings);
      }
      if (!process.stdout.write(lines)) await once(process.stdout, 'drain');
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    found.add(error.findings);
  }
  return found;
}

/** The text of a plain or gzipped file once more, for quoting. */
async function* unpacked(input: Input): AsyncGenerator<Uint8Array> {
  for await (const { source } of unpack(input.reread())) yield* source;
}
