import { once } from 'node:events';
import { counted, FindingList, InputError } from '#libs/base/findings';
import { unpack, type ByteSource } from '#libs/files/text';
import { EXIT } from '../exit.js';
import { openInput, type Input } from '../input.js';
import type { InstructionFlags } from '../instruction-flags.js';
import { printFindings } from '../print-findings.js';
import { readAnyFormat } from './formats.js';

export interface ParseFlags extends InstructionFlags {
  summary?: boolean;
}

/** Prints messages as they are read, and each file's findings after them. Gives the exit code. */
export async function parseFile(path: string, flags: ParseFlags): Promise<number> {
  const input = await openInput(path);
  let errors = 0;
  try {
    for await (const { name, source } of unpack(input.source)) {
      const { found, account } = await printMessages(source, flags);
      if (flags.summary) console.error(`${name ? `${input.name}/${name}` : input.name}: ${account}`);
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

async function printMessages(source: ByteSource, flags: InstructionFlags) {
  const found = new FindingList();
  const skipped: string[] = [];
  let records = 0;
  try {
    for await (const chunk of readAnyFormat(source, flags)) {
      let lines = '';
      for (const { value, findings, passedOver = [] } of chunk) {
        for (const [reason, count] of passedOver) skipped.push(`${count} ${reason}`);
        if (value) records++;
        if (value) lines += `${JSON.stringify(value)}\n`;
        found.add(findings);
      }
      if (!process.stdout.write(lines)) await once(process.stdout, 'drain');
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    found.add(error.findings);
  }
  const tally = `${counted(records, 'record')}, ${counted(found.errors, 'error')}, ${counted(found.warnings, 'warning')}`;
  return { found, account: `${tally}. Passed over: ${skipped.join(', ') || 'nothing'}.` };
}

/** The text of a plain or gzipped file once more, for quoting. */
async function* unpacked(input: Input): AsyncGenerator<Uint8Array> {
  for await (const { source } of unpack(input.reread())) yield* source;
}
