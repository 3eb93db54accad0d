import { text } from 'node:stream/consumers';
import type { Command } from 'commander';
import type { PeopleService } from '#server/platform/access/people/people.service';
import { administer, type AdminOptions, checked, commaList } from '../administration.js';
import { UsageError } from '../exit.js';
import { printJson, printTable } from '../print.js';
import { serviceCommand } from '../service-command.js';

interface Options extends AdminOptions {
  role?: string;
  members?: string[];
  oidc?: boolean;
  passwordStdin?: boolean;
}

const ROLE = ['--role <role>', 'viewer, submitter, approver or admin'] as const;
const MEMBERS = ['--members <numbers>', 'the clearing members, with commas between, or "all"', commaList] as const;
const PASSWORD = [
  '--password-stdin',
  'read the password from standard input, rather than print a temporary one',
] as const;

export function people(program: Command): void {
  const parent = program.command('people').description('say who may sign in to the console');
  const about = (name: string, description: string) =>
    serviceCommand(parent, name).description(description).argument('<name>', 'what the person signs in as');
  about('add', 'add a person')
    .requiredOption(...ROLE)
    .option(...MEMBERS)
    .option(...PASSWORD)
    .option('--oidc', "they sign in at the firm's OpenID Connect provider")
    .action(add);
  serviceCommand(parent, 'list').description('list people').option('--json', 'print JSON').action(list);
  about('change', "change a person's role or members")
    .option(...ROLE)
    .option(...MEMBERS)
    .action(change);
  about('reset', "reset a person's password and end their sessions")
    .option(...PASSWORD)
    .action(reset);
  about('disable', 'disable a person and end their sessions').action((name: string, options: Options) =>
    withPerson(name, options, 'disabled', (service, actor, id) => service.disable(actor, id)),
  );
  about('enable', 'let a disabled person sign in again').action((name: string, options: Options) =>
    withPerson(name, options, 'enabled', (service, actor, id) => service.enable(actor, id)),
  );
}

const load = async () => ({
  ...(await import('#server/platform/access/people/people.schemas')),
  ...(await import('#server/platform/access/people/people.service')),
});

const rights = ({ role, members }: Options) => ({ role, members: members?.join() === 'all' ? null : members });

const password = async ({ passwordStdin }: Options) =>
  passwordStdin ? (await text(process.stdin)).replace(/\r?\n$/, '') : undefined;

async function add(name: string, options: Options): Promise<void> {
  const { NewPerson, PeopleService } = await load();
  const signsInWith = options.oidc ? 'oidc' : 'password';
  const wanted = checked(NewPerson, { name, ...rights(options), signsInWith, password: await password(options) });
  await administer(options, async (app, actor) => report('added', await app.get(PeopleService).add(actor, wanted)));
}

async function list(options: Options): Promise<void> {
  const { PeopleService, PersonView } = await load();
  await administer(options, async (app) => {
    const all = PersonView.array().parse(await app.get(PeopleService).all());
    if (options.json) return printJson(all);
    printTable(all, {
      NAME: (person) => person.name,
      ROLE: (person) => person.role,
      MEMBERS: (person) => person.members ?? 'all',
      'SIGNS IN WITH': (person) => person.signsInWith,
      'LAST SIGNED IN': (person) => person.lastSignedInAt,
      DISABLED: (person) => person.disabledAt,
    });
  });
}

async function change(name: string, options: Options): Promise<void> {
  if (!options.role && !options.members) throw new UsageError('Give --role or --members.');
  const wanted = checked((await load()).PersonChange, rights(options));
  await withPerson(name, options, 'changed', (service, actor, id) => service.change(actor, id, wanted));
}

async function reset(name: string, options: Options): Promise<void> {
  const wanted = checked((await load()).PersonReset, { password: await password(options) });
  await withPerson(name, options, 'reset', (service, actor, id) => service.reset(actor, id, wanted));
}

interface Outcome {
  name: string;
  temporaryPassword?: string | null;
}

type Action = (service: PeopleService, actor: string, id: string) => Promise<Outcome>;

async function withPerson(name: string, options: Options, done: string, action: Action): Promise<void> {
  const { PeopleService } = await load();
  const { found } = await import('#server/platform/http/problem');
  await administer(options, async (app, actor) => {
    const service = app.get(PeopleService);
    const { id } = found(await service.named(name.toLowerCase()), `person named ${name}`);
    report(done, await action(service, actor, id));
  });
}

function report(done: string, { name, temporaryPassword }: Outcome): void {
  console.log(`${name} is ${done}.`);
  if (temporaryPassword) console.log(`Temporary password, shown only this once: ${temporaryPassword}`);
}
