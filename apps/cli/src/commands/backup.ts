import type { Command } from 'commander';
import { serviceCommand, type ServiceOptions, withDatabase } from '../service-command.js';

export function backup(program: Command): void {
  serviceCommand(program, 'backup')
    .description('write the whole database, archived files included, to one file; the service may be running')
    .argument('<file>', 'a new file')
    .action((file: string, options: ServiceOptions) =>
      withDatabase(options, async (settings) => {
        const { backUp } = await import('#server/oversight/backup/backup');
        await backUp(settings, file);
        console.log(`Wrote ${file}`);
      }),
    );
}
