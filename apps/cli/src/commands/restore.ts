import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { UsageError } from '../exit.js';
import { serviceCommand, type ServiceOptions, withDatabase } from '../service-command.js';

export function restore(program: Command): void {
  serviceCommand(program, 'restore')
    .description('load a backup into a new data folder or an empty database')
    .argument('<file>', 'a file written by `clearpost backup`')
    .action(async (file: string, options: ServiceOptions) => {
      if (!existsSync(file)) throw new UsageError(`${file}: no such file`);
      await withDatabase(options, async (settings) => {
        const { takenAt } = await (await import('#server/oversight/backup/restore')).restore(settings, file);
        console.log(`Restored the database as of ${takenAt}.`);
        console.log('No batch is made until the exception `restored-from-backup` is dismissed: see the runbook.');
      });
    });
}
