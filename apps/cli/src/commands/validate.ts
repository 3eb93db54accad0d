import { type Command, InvalidArgumentError } from 'commander';
import { readsInstructions, screensInstructions, type InstructionFlags } from '../instruction-flags.js';

function dollars(text: string): string {
  if (!/^\d{1,12}(\.\d\d?)?$/.test(text))
    throw new InvalidArgumentError('It is not an amount. Give dollars, such as 1000.');
  return text;
}

export function validate(program: Command): void {
  screensInstructions(readsInstructions(program.command('validate')))
    .description("check a file of instructions against OCC's rules")
    .option('--positions <file>', "a table of the day's positions, to check quantities against")
    .option('--prices <file>', 'a table of closes, to say what exercises and declarations give up or cost')
    .option('--warn-dollars <amount>', 'warn of a declaration that gives up or loses more (default: 1000)', dollars)
    .option('--json', 'print the verdict as JSON')
    .action(async (file: string, flags: InstructionFlags) => {
      const { validateFile } = await import('../validate.js');
      process.exitCode = await validateFile(file, flags);
    });
}
