import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { expect, test } from 'vitest';
import { ROLES } from '#server/platform/http/caller';
import { client } from '../../support/api.js';
import { startService } from '../../support/service.js';
import { FIXTURES, MARK, OPEN_ROUTES, OWNER, PAGES, seed, SETTINGS } from './route-fixtures.js';

const OUTSIDER = '00999';

async function operationsOf(api) {
  const { paths } = (await api.get('/docs/openapi.json')).body;
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([verb, operation]) => {
      const method = verb.toUpperCase();
      return { name: `${method} ${path}`, method, path, ...operation };
    }),
  );
}

const guarded = (operations) => operations.filter(({ name }) => !OPEN_ROUTES.includes(name));

function call(caller, { method, path }, { params = {}, query = {}, body = undefined } = {}) {
  const filled = path.replace(/{(\w+)}/g, (_, name) => encodeURIComponent(params[name] ?? '1'));
  return caller.send(method, `${filled}?${new URLSearchParams(query)}`, body);
}

test('every route that the server has is in the OpenAPI document, or is listed as a page', async () => {
  const registered = new Set();
  const listen = ({ fastify }) =>
    fastify.addHook('onRoute', ({ method, url }) => {
      for (const verb of [method].flat())
        registered.add(`${verb.replace('HEAD', 'GET')} ${url.replace(/:(\w+)/g, '{$1}')}`);
    });
  subscribe('fastify.initialization', listen);
  // A port asks for a service that starts now.
  const api = await startService({ port: 0 }).finally(() => unsubscribe('fastify.initialization', listen));
  const operations = await operationsOf(api);

  expect([...registered].sort()).toEqual([...operations.map(({ name }) => name), ...PAGES].sort());
  const open = operations.filter((operation) => operation['x-role'] === 'anyone').map(({ name }) => name);
  expect(open.sort()).toEqual(OPEN_ROUTES.toSorted());
});

test('every other route refuses no key, a wrong key, a made-up session and each role that is too low', async () => {
  const api = await startService();
  const anyone = client(api.url, undefined);
  const madeUp = { send: (method, path) => anyone.send(method, path, undefined, { cookie: 'clearpost_session=x' }) };
  const byRole = await Promise.all(ROLES.map((role) => api.as(role)));
  for (const operation of guarded(await operationsOf(api))) {
    const tooLow = byRole.slice(0, ROLES.indexOf(operation['x-role']));
    const strangers = [anyone, client(api.url, 'wrong'), madeUp];
    const answers = await Promise.all([...strangers, ...tooLow].map((caller) => call(caller, operation)));
    expect(
      answers.map(({ status }) => status),
      operation.name,
    ).toEqual([401, 401, 401, ...tooLow.map(() => 403)]);
  }
});

/** Every row as text. Sealing is left out, since reading the feed seals. */
async function rowsOf(api) {
  const tables = await api.sql(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename !~ '^journal_'`,
  );
  const all = tables.map(({ tablename }) => `SELECT '${tablename} ' || t::text AS row FROM ${tablename} AS t`);
  return async () => new Set((await api.sql(all.join(' UNION ALL '))).map(({ row }) => row));
}

/** The fixture as it is, and with each way in which the route lets a caller ask for more. */
function variantsOf({ parameters = [] }, fixture) {
  const offers = (wanted, value?) =>
    parameters.some(({ name, schema }) => name === wanted && (!value || schema.enum?.includes(value)));
  const more = [{}, offers('member') && { member: OWNER }, offers('format', 'csv') && { format: 'csv' }];
  return more.filter(Boolean).map((query) => ({ ...fixture, query: { ...fixture.query, ...query } }));
}

/** Positions in the feed are shared by all members, as ids are. */
const gist = ({ status, text }) => `${status} ${text.replace(/"nextCursor":"[^"]*"/, '')}`;

test("an admin of another member can neither see, count nor change anything of a member's, by any route", async () => {
  const [full, empty] = [await startService(SETTINGS), await startService(SETTINGS)];
  const fixtures = FIXTURES(await seed(full));
  const operations = guarded(await operationsOf(full));
  expect(Object.keys(fixtures).sort(), 'route-fixtures.ts').toEqual(operations.map(({ name }) => name).sort());

  const adminsOf = (member) => Promise.all([full, empty].map((api) => api.as('admin', { members: [member] })));
  const [outsiders, owners] = [await adminsOf(OUTSIDER), await adminsOf(OWNER)];
  const ask = (callers, operation, fixture) => Promise.all(callers.map((caller) => call(caller, operation, fixture)));
  // What creates comes last, or the empty database would have things with the same ids.
  operations.sort((a, b) => Number(b.path.includes('{')) - Number(a.path.includes('{')));
  const [reads, writes] = [true, false].map((isRead) =>
    operations.filter(({ method }) => (method === 'GET') === isRead),
  );
  const snapshot = await rowsOf(full);

  // Else a fixture that reaches nothing would pass whatever the route does.
  async function expectToReach(operation) {
    const fixture = fixtures[operation.name];
    if (fixture.firmWide) return;
    await fixture.seedAgain?.(full);
    const [withData, without] = await ask(owners, operation, fixture);
    expect.soft(withData.status < 300 || withData.status === 409, `${operation.name}: ${withData.text}`).toBe(true);
    if (!fixture.general) expect.soft(gist(withData), `${operation.name} reaches nothing`).not.toBe(gist(without));
  }

  for (const operation of reads) await expectToReach(operation);
  let before = await snapshot();
  for (const operation of [...reads, ...writes]) {
    const { name } = operation;
    const { firmWide = false, adds = [] } = fixtures[name];
    for (const variant of variantsOf(operation, fixtures[name])) {
      const [withData, without] = await ask(outsiders, operation, variant);
      expect.soft(withData.text, name).not.toContain(MARK);
      expect.soft(withData.status, name).toBeLessThan(500);
      if (firmWide) expect.soft(withData.status, name).toBe(403);
      if (adds.length) expect.soft(withData.status, name).toBeGreaterThanOrEqual(400);
      else expect.soft(gist(withData), name).toBe(gist(without));
    }
    if (operation.method === 'GET' && operation !== reads.at(-1)) continue;
    const after = await snapshot();
    const added = [...after].filter((row) => !before.has(row) && !adds.includes(row.split(' ')[0]));
    expect.soft([added, [...before].filter((row) => !after.has(row))], name).toEqual([[], []]);
    before = after;
  }
  for (const operation of writes) await expectToReach(operation);
  expect((await full.post('/v1/audit/verify')).body.findings, 'nothing that the API does is a fault').toEqual([]);
});
