import type { Command } from 'commander';
import { readsInstructions, screensInstructions, type InstructionFlags } from '../instruction-flags.js';

export function build(program: Command): void {
  screensInstructions(readsInstructions(program.command('build')))
    .description('print a file of instructions as one FIXML batch, or nothing if it has an error')
    .option('--single-line', 'put the whole batch on one line')
    .action(async (file: string, flags: InstructionFlags) => {
      const { buildBatch } = await import('../build.js');
      process.exitCode = await buildBatch(file, flags);
    });
}
