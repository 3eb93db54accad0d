import { Command } from 'commander';
import { commands } from '#cli/commands/index';
import * as library from '#libs/clearpost';
import { VARIABLES } from '#server/settings';
import * as simulator from '#simulator/index';
import { type OpenApi, readOpenApi } from './openapi.js';

/** All that a program can be written against. */
export interface Contract {
  /** Commands, flags, settings and exports. */
  names: string[];
  openApi: OpenApi;
}

function namesOf(command: Command, parent = 'command'): string[] {
  const path = `${parent} ${command.name()}`;
  return [
    path,
    ...command.options.map(({ long }) => `${path} ${long}`),
    ...command.commands.flatMap((child) => namesOf(child, path)),
  ];
}

export function currentContract(): Contract {
  const program = new Command('clearpost');
  for (const register of commands) register(program);
  return {
    names: [
      ...namesOf(program),
      ...VARIABLES.map(({ name, path }) => `setting ${name} ${path.join('.')}`),
      ...Object.keys(library).map((name) => `export ${name}`),
      ...Object.keys(simulator).map((name) => `export simulator ${name}`),
    ],
    openApi: readOpenApi(),
  };
}
