import type { Command } from 'commander';
import { serviceCommand, type ServiceOptions, withDatabase } from '../service-command.js';

export function migrate(program: Command): void {
  serviceCommand(program, 'migrate')
    .description('bring the database up to this release')
    .action((options: ServiceOptions) =>
      withDatabase(options, async (settings) => {
        const applied = await (await import('#server/platform/database/migrate')).migrate(settings);
        console.log(
          applied.length ? applied.map((name) => `Applied ${name}`).join('\n') : 'The database is up to date.',
        );
      }),
    );
}
