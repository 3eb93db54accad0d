import { Option, type Command } from 'commander';
import type { TableFormat } from '#libs/files/tabular';
import { UsageError } from '../exit.js';

export function template(program: Command): void {
  program
    .command('template')
    .description('print an empty table to fill with instructions')
    .argument('<type...>', 'one instruction type or several, or "all"')
    .addOption(new Option('--format <format>', "the table's format").choices(['csv', 'xlsx']).default('csv'))
    .action(async (names: string[], { format }: { format: TableFormat }) => {
      const { instructionTemplate } = await import('#libs/occ/instruction-tables');
      const { INSTRUCTION_TYPES } = await import('#libs/occ/instructions');
      const { typeCalled } = await import('../type-name.js');
      const types = names.flatMap((name) => (name === 'all' ? INSTRUCTION_TYPES : typeCalled(name)));
      if (format === 'xlsx' && process.stdout.isTTY)
        throw new UsageError('send a workbook to a file: add > template.xlsx');
      for await (const bytes of instructionTemplate(format, types)) process.stdout.write(bytes);
    });
}
