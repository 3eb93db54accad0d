// The direction of imports. Within each folder named here, a sub-folder imports only from the rows before its own.
// A folder's loose files put its sub-folders together, so no sub-folder imports them.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(import.meta.dirname, '../..');
const SERVER = 'apps/server/src';

const TOP = ['libs', 'migrations', 'apps/server', 'apps/simulator', 'apps/cli', 'scripts'];

const ROWS = {
  libs: ['base', 'files', 'occ', 'cfe', 'clearpost'],
  [SERVER]: ['platform', 'instructions inbound', 'prices', 'answers options stock-loan trades', 'oversight'],
  [`${SERVER}/platform`]: [
    'process',
    'settings',
    'database',
    'http',
    'calendar archive firm',
    'journal',
    'exceptions access',
    'jobs',
    'connections',
  ],
  [`${SERVER}/platform/access`]: ['keys people', 'sign-in'],
  [`${SERVER}/instructions`]: ['lifecycle', 'intake batches', 'singles uploads', 'approvals'],
  [`${SERVER}/instructions/batches`]: ['records', 'delivery', 'gathering'],
  [`${SERVER}/inbound`]: ['files', 'dds tables', 'pull reports'],
  [`${SERVER}/answers`]: ['rejects', 'give-ups', 'matching', 'acknowledgements summary'],
  [`${SERVER}/options`]: ['series positions', 'expiry', 'worksheet'],
  [`${SERVER}/stock-loan`]: ['ledger', 'queue', 'results books', 'runs days breaks positions'],
  [`${SERVER}/trades`]: ['fills', 'derivation', 'allocation'],
  [`${SERVER}/oversight`]: [
    'audit backup console health settings',
    'events',
    'webhooks notifications',
    'metrics doctor',
  ],
};

const foldersIn = (parent) =>
  readdirSync(join(ROOT, parent), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);

function zonesOf(parent, rows = []) {
  const names = rows.map((row) => row.split(' '));
  return foldersIn(parent).flatMap((folder) => {
    const row = names.findIndex((each) => each.includes(folder));
    // One that has no row may import no sibling, and none may import it.
    const allowed = [folder, ...names.slice(0, Math.max(row, 0)).flat()];
    const target = `${parent}/${folder}`;
    const message = `Within ${parent}, ${folder} may import only ${allowed.join(', ')}. See scripts/lint/layout.js.`;
    const zone = { target, from: parent, except: allowed.map((name) => `./${name}`), message };
    return parent.startsWith(SERVER) ? [zone, ...zonesOf(target, ROWS[target])] : zone;
  });
}

const topZones = TOP.map((target, row) => ({
  target,
  from: [...TOP.slice(row + 1), 'test'],
  message: `${target} may import only what comes before it in ${TOP.join(', ')}. See scripts/lint/layout.js.`,
}));

export const layout = {
  basePath: ROOT,
  zones: [...topZones, ...['libs', SERVER].flatMap((parent) => zonesOf(parent, ROWS[parent]))],
};
