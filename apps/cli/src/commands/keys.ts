import type { Command } from 'commander';
import { administer, type AdminOptions, checked, commaList } from '../administration.js';
import { UsageError } from '../exit.js';
import { printJson, printTable } from '../print.js';
import { serviceCommand } from '../service-command.js';

interface CreateOptions extends AdminOptions {
  role: string;
  members?: string[];
  expiresAt?: string;
}

export function keys(program: Command): void {
  const parent = program.command('keys').description('make, list and revoke API keys');
  serviceCommand(parent, 'create')
    .description('make a key and print it, this once')
    .argument('<name>', 'who uses it')
    .requiredOption('--role <role>', 'viewer, submitter, approver or admin')
    .option('--members <numbers>', 'limit it to these clearing members, with commas between', commaList)
    .option('--expires-at <moment>', 'such as 2027-06-30T00:00:00Z')
    .option('--json', 'print the whole record')
    .action(create);
  serviceCommand(parent, 'list').description('list keys, newest first').option('--json', 'print JSON').action(list);
  serviceCommand(parent, 'revoke')
    .description('revoke a key, at once and on every node')
    .argument('<id>', 'as `keys list` shows it')
    .action(revoke);
}

const load = async () => ({
  ...(await import('#server/platform/access/keys/keys.schemas')),
  ...(await import('#server/platform/access/keys/keys.service')),
});

async function create(name: string, options: CreateOptions): Promise<void> {
  const { KeysService, NewKey, NewKeyView } = await load();
  const { role, members, expiresAt } = options;
  const wanted = checked(NewKey, { name, role, members, expiresAt });
  await administer(options, async (app, actor) => {
    const created = await app.get(KeysService).create(actor, wanted);
    if (options.json) printJson(NewKeyView.parse(created));
    else console.log(created.key);
  });
}

async function list(options: AdminOptions): Promise<void> {
  const { KeysService, KeyView } = await load();
  await administer(options, async (app) => {
    const all = KeyView.array().parse(await app.get(KeysService).all());
    if (options.json) return printJson(all);
    printTable(all, {
      ID: (key) => key.id,
      NAME: (key) => key.name,
      ROLE: (key) => key.role,
      MEMBERS: (key) => key.members ?? 'all',
      EXPIRES: (key) => key.expiresAt,
      REVOKED: (key) => key.revokedAt,
    });
  });
}

async function revoke(id: string, options: AdminOptions): Promise<void> {
  if (!/^\d{1,18}$/.test(id)) throw new UsageError("Give the key's id, as `clearpost keys list` shows it.");
  const { KeysService } = await load();
  await administer(options, async (app, actor) => {
    const { name } = await app.get(KeysService).revoke(actor, id);
    console.log(`Key ${id} (${name}) is revoked.`);
  });
}
