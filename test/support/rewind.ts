// Each of these notes a part of a new service, and gives a function that puts it back as it was.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ModulesContainer } from '@nestjs/core';

export function noteFolder(folder) {
  const subFolders = readdirSync(folder);
  return () => {
    rmSync(folder, { recursive: true, force: true });
    for (const name of ['', ...subFolders]) mkdirSync(join(folder, name));
  };
}

/** The fields of its providers and controllers, with what their arrays, maps and sets hold. Nothing deeper. */
export function noteMemory(app) {
  const steps = [...app.get(ModulesContainer).values()]
    .filter(({ name }) => name !== 'InternalCoreModule')
    .flatMap(({ providers, controllers }) => [...providers.values(), ...controllers.values()])
    .filter(({ metatype, inject }) => metatype && !inject)
    .flatMap(({ instance }) => [noteFields(instance), ...Object.values(instance).flatMap(noteContent)]);
  return () => steps.forEach((step) => step());
}

function noteFields(instance) {
  const fields = Object.getOwnPropertyDescriptors(instance);
  return () => {
    for (const name of Object.getOwnPropertyNames(instance)) if (!Object.hasOwn(fields, name)) delete instance[name];
    Object.defineProperties(instance, fields);
  };
}

function noteContent(value) {
  if (![Array, Map, Set].includes(value?.constructor) || Object.isFrozen(value)) return [];
  const items = [...value];
  return () => {
    if (Array.isArray(value)) return void value.splice(0, Infinity, ...items);
    value.clear();
    for (const item of items) void (value instanceof Map ? value.set(item[0], item[1]) : value.add(item));
  };
}

const WRITTEN = `
  SELECT oid::regclass::text AS name, relkind = 'S' AS is_sequence FROM pg_class
  WHERE oid >= 16384 AND relpersistence <> 't'
    AND CASE relkind WHEN 'r' THEN pg_relation_size(oid) > 0 WHEN 'S' THEN pg_sequence_last_value(oid) IS NOT NULL END`;

/** What emptying tables cannot undo: definitions, statistics, and the locks of work that is still going on. */
const LASTING = [
  // BullMQ makes a queue's sequence with its first job.
  `SELECT sum(hashtext((attrelid, attname, atttypid, attnotnull, atthasdef)::text))
   FROM pg_attribute JOIN pg_class c ON c.oid = attrelid WHERE attrelid >= 16384 AND relkind <> 'S'`,
  ...['pg_constraint', 'pg_proc', 'pg_trigger'].map(
    (catalog) => `SELECT sum(xmin::text::bigint) FROM ${catalog} WHERE oid >= 16384`,
  ),
  `SELECT sum(reltuples) FROM pg_class WHERE oid >= 16384 AND relkind = 'r'`,
  'SELECT count(*) FROM pg_locks JOIN pg_database d ON d.oid = database WHERE datname = current_database() AND pid <> pg_backend_pid()',
];

/** Its function says whether it could. Tables that a start fills, such as `migrations`, must be as they were. */
export async function noteDatabase(client) {
  const written = async () => (await client.query(WRITTEN)).rows;
  const filled = await written();
  const contents = filled.map(({ name, is_sequence: isSequence }) =>
    isSequence ? `SELECT last_value FROM ${name}` : `SELECT array_agg(t::text ORDER BY t::text) FROM ${name} t`,
  );
  const look = `SELECT ROW(${[...LASTING, ...contents].map((part) => `(${part})`).join()})::text AS state`;
  const state = async () => (await client.query(look)).rows[0].state;
  const original = await state();
  // Past the triggers that keep the journal append-only.
  await client.query('SET session_replication_role = replica');

  return async () => {
    if ((await state()) !== original) return false;
    const used = (await written()).filter(({ name }) => !filled.some((kept) => kept.name === name));
    const tables = used.filter((each) => !each.is_sequence).map(({ name }) => name);
    const restarts = used.filter((each) => each.is_sequence).map(({ name }) => `ALTER SEQUENCE ${name} RESTART;`);
    await client.query(`${tables.length ? `TRUNCATE ${tables.join()} CASCADE;` : ''} ${restarts.join(' ')}`);
    return true;
  };
}
