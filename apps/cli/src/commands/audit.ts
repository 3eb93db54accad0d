import type { Command } from 'commander';
import type { Verification } from '#server/oversight/audit/audit.schemas';
import { type AdminOptions, checked } from '../administration.js';
import { EXIT } from '../exit.js';
import { printJson } from '../print.js';
import { serviceCommand, withService } from '../service-command.js';

export function audit(program: Command): void {
  serviceCommand(program.command('audit').description('look after the audit trail'), 'verify')
    .description('check the audit trail, and the archived files, instructions and rights against it')
    .option('--head <position:hash>', 'an earlier head, kept outside the database: the trail must pass through it')
    .option('--json', 'print JSON')
    .action(async (options: AdminOptions & { head?: string }) => {
      const { VerifyOptions } = await import('#server/oversight/audit/audit.schemas');
      const wanted = checked(VerifyOptions, { head: options.head });
      const { Verifier } = await import('#server/oversight/audit/verifier.service');
      await withService(options, async (app) => {
        const verification = await app.get(Verifier).verify(wanted);
        (options.json ? printJson : print)(verification);
        if (!verification.intact) process.exitCode = EXIT.errorsFound;
      });
    });
}

function print({ intact, head, entries, files, findings }: Verification): void {
  for (const { code, message } of findings) console.log(`${code}: ${message}`);
  console.log(`The audit trail is ${intact ? 'intact' : 'NOT intact'}. Entries: ${entries}. Archived files: ${files}.`);
  if (intact) console.log(`Head: ${head}`);
}
