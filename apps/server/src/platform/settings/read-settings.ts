import { readFileSync } from 'node:fs';
import { parse, type ParseError, printParseErrorCode } from 'jsonc-parser';
import type { z } from 'zod';
import { isObject } from '#libs/base/collections';
import { suggest } from '#libs/base/findings';
import { log } from '../process/log.js';
import { StartError } from '../process/start-error.js';
import { readVariable, type Variable, variablesOf } from './variables.js';

type Tree = Record<string, unknown>;
export type Environment = Record<string, string | undefined>;

const CONFIG_VARIABLE = 'CLEARPOST_CONFIG';

export function readSettings<Schema extends z.ZodObject>(
  schema: Schema,
  env: Environment,
  configFile?: string,
): z.output<Schema> {
  const { sound, faults, ignored } = inspectSettings(schema, env, configFile);
  for (const name of ignored) log.warn(`${name} is no setting, and is ignored`);
  if (faults.length) throw new StartError(['The settings are wrong:', ...faults].join('\n  '));
  return sound;
}

/**
 * Variables win over the config file. Every fault is found at once, and no value is repeated: it may be secret.
 * In `sound`, each of the `faultyKeys` has its default.
 */
export function inspectSettings<Schema extends z.ZodObject>(
  schema: Schema,
  env: Environment,
  configFile = env[CONFIG_VARIABLE],
) {
  const variables = variablesOf(schema.shape);
  const given = configFile ? readConfig(configFile) : {};
  for (const variable of variables) {
    const text = env[variable.name];
    if (text) assign(given, variable.path, readVariable(variable, text));
  }
  const { data, error } = schema.safeParse(given);
  const issues = error?.issues ?? [];
  const faultyKeys = issues.flatMap(({ path }) => path.slice(0, 1).map(String));
  const rest = Object.entries(given).filter(([key]) => Object.hasOwn(schema.shape, key) && !faultyKeys.includes(key));
  const { misspelt, ignored } = unknownVariables(env, variables);
  return {
    sound: data ?? schema.parse(Object.fromEntries(rest)),
    faults: [...misspelt, ...issues.map((issue) => describeIssue(issue, variables))],
    faultyKeys,
    ignored,
  };
}

function readConfig(file: string): Tree {
  let text: string;
  try {
    text = readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  } catch (error) {
    throw new StartError(`Cannot read the config file: ${(error as Error).message}`);
  }
  const errors: ParseError[] = [];
  const config: unknown = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (first) {
    const line = text.slice(0, first.offset).split('\n').length;
    throw new StartError(`${file}:${line}: not valid JSON (${printParseErrorCode(first.error)}).`);
  }
  if (!isObject(config)) throw new StartError(`${file} must hold one JSON object.`);
  return config;
}

function assign(tree: Tree, [key = '', ...rest]: string[], value: unknown): void {
  if (!rest.length) tree[key] = value;
  else if (isObject((tree[key] ??= {}))) assign(tree[key], rest, value);
}

/** A near miss would silently leave a default in force. Other names may be a platform's own, so they only warn. */
function unknownVariables(env: Environment, variables: Variable[]) {
  const known = [CONFIG_VARIABLE, ...variables.map(({ name }) => name)];
  const bare = (name: string) => name.slice('CLEARPOST_'.length);
  const misspelt: string[] = [];
  const ignored: string[] = [];
  for (const name of Object.keys(env).filter((each) => each.startsWith('CLEARPOST_') && !known.includes(each))) {
    const meant = suggest(bare(name), known.map(bare));
    if (meant) misspelt.push(`${name} is no setting. Did you mean CLEARPOST_${meant}?`);
    else ignored.push(name);
  }
  return { misspelt, ignored };
}

function describeIssue({ path, message }: z.core.$ZodIssue, variables: Variable[]): string {
  const variable = variables.find((candidate) => candidate.path.every((key, index) => key === path[index]));
  return `${path.join('.') || 'config file'}${variable ? ` (${variable.name})` : ''}: ${message}`;
}
