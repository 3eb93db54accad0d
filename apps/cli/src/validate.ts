import { counted } from '#libs/base/findings';
import { checkFile } from './check-file.js';
import { EXIT } from './exit.js';
import { openInput } from './input.js';
import type { InstructionFlags } from './instruction-flags.js';
import { printFindings } from './print-findings.js';
import { printJson } from './print.js';

export async function validateFile(path: string, flags: InstructionFlags & { json?: boolean }): Promise<number> {
  const input = await openInput(path);
  const { findings, counts } = await checkFile(input, flags);
  const { errors, warnings } = findings;
  if (flags.json) {
    printJson({ valid: !errors, counts, findings: findings.list() });
  } else {
    await printFindings(input, findings.list(), process.stdout);
    const read = Object.entries(counts).map(([type, count]) => `${count} ${type}`);
    const tally = `${counted(errors, 'error')}, ${counted(warnings, 'warning')}`;
    console.log(`${errors ? 'Not valid' : 'Valid'}: ${tally}${read.length ? ` in ${read.join(', ')}` : ''}.`);
  }
  return errors ? EXIT.errorsFound : EXIT.fine;
}
