import type { Command } from 'commander';
import { readsInstructions, screensInstructions, type InstructionFlags } from '../instruction-flags.js';

export function validate(program: Command): void {
  screensInstructions(readsInstructions(program.command('validate')))
    .description("check a file of instructions against OCC's rules")
    .option('--json', 'print the verdict as JSON')
    .action(async (file: string, flags: InstructionFlags) => {
      const { validateFile } = await import('../validate.js');
      process.exitCode = await validateFile(file, flags);
    });
}
