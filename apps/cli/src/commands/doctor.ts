import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { Report } from '#server/oversight/doctor/doctor.schemas';
import type { AdminOptions } from '../administration.js';
import { EXIT, UsageError } from '../exit.js';
import { printJson } from '../print.js';
import { serviceCommand } from '../service-command.js';

export function doctor(program: Command): void {
  serviceCommand(program, 'doctor')
    .description('try the settings, the database and each connection, and say what to mend; it sends no file')
    .option('--json', 'print JSON')
    .action(async ({ config, json }: AdminOptions) => {
      if (config && !existsSync(config)) throw new UsageError(`${config}: no such file`);
      const report = await (await import('#server/doctor')).diagnose(process.env, config);
      (json ? printJson : print)(report);
      if (!report.ok) process.exitCode = EXIT.errorsFound;
    });
}

function print({ checks }: Report): void {
  const line = (status: string, name: string, text: string) => console.log(status.padEnd(9) + name.padEnd(10) + text);
  for (const { status, name, detail, advice } of checks) {
    line(status, name, detail);
    if (advice) line('', '', `→ ${advice}`);
  }
  const count = (of: string) => checks.filter(({ status }) => status === of).length;
  console.log(`\nErrors: ${count('error')}. Warnings: ${count('warning')}. Not checked: ${count('skipped')}.`);
}
