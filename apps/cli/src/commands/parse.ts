import type { Command } from 'commander';
import { readsInstructions, type InstructionFlags } from '../instruction-flags.js';

export function parse(program: Command): void {
  readsInstructions(program.command('parse'))
    .description(
      'print DDS records, instructions, CFE fills or series as lines of JSON; the file may be gzipped or zipped',
    )
    .option('--summary', 'say on standard error how much of each file was read, and what was passed over')
    .action(async (file: string, flags: InstructionFlags) => {
      const { parseFile } = await import('../parse/parse-file.js');
      process.exitCode = await parseFile(file, flags);
    });
}
