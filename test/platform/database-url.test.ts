import { expect, test } from 'vitest';
import { readDatabaseUrl } from '#server/platform/database/connection/database-url';
import { routesOf } from '#server/platform/database/connection/routes';
import { newDatabase, query } from '../support/database.js';
import { sample } from '../support/instructions.js';
import { startService } from '../support/service.js';

const read = (url, env = {}) => readDatabaseUrl(url, env);
const routes = (url, env?) =>
  routesOf(read(url, env)).map(({ host, isEncrypted }) => `${host.address}:${host.port}${isEncrypted ? ' tls' : ''}`);

test.each([
  ['postgres://u@db/x', ['db:5432 tls', 'db:5432']],
  ['postgresql://u@db:6432/x?sslmode=allow', ['db:6432', 'db:6432 tls']],
  ['postgres://u@one:1,[::1],two:2/x?sslmode=disable', ['one:1', '::1:5432', 'two:2']],
  ['postgres:///x?host=one,two&port=7&sslmode=require', ['one:7 tls', 'two:7 tls']],
  ['postgres://db/x?hostaddr=127.0.0.1&sslrootcert=ca.pem', ['127.0.0.1:5432 tls']],
  ['postgres://u@%2Frun%2Fpostgresql/x?sslmode=require', ['/run/postgresql:5432']],
  ['postgres://u:p@/x?host=/run/postgresql', ['/run/postgresql:5432']],
  ['postgres://db/x?ssl=true', ['db:5432 tls']],
  ['postgres://db/x?ssl=0', ['db:5432']],
])('%s is tried as %j', (url, expected) => {
  expect(routes(url)).toEqual(expected);
});

test("libpq's variables fill in what the URL leaves out", () => {
  const env = { PGHOST: 'other', PGPORT: '7', PGSSLMODE: 'disable' };
  expect(routes('postgres:///x', env)).toEqual(['other:7']);
  expect(routes('postgres://db:8/x?sslmode=require', env)).toEqual(['db:8 tls']);
});

test('a password is read whether or not it was escaped', () => {
  const passwords = ['p%40ss%2F%C3%A9', 'p@ss:w#rd', '100%', 'a?b', 'a+b c'];
  expect(passwords.map((password) => read(`postgres://u:${password}@db/x`).parameters.password)).toEqual([
    'p@ss/é',
    ...passwords.slice(1),
  ]);
  expect(read('postgres://db?user=ops@server').parameters).toMatchObject({ host: 'db', user: 'ops@server' });
});

test('a wrong URL is refused without repeating it, and a parameter that does nothing is a warning', () => {
  for (const url of ['postgres://u:hunter2/x@db/x', 'postgres://u:hunter2/x', 'postgres://db/x?sslmode=hunter2']) {
    expect(() => read(url)).toThrow(/^Expected/);
    expect(() => read(url)).not.toThrow(/hunter2/);
  }
  const url = 'postgres://db/x?sslmod=require&currentSchema=a&gssencmode=require&target_session_attrs=read-write';
  expect(read(url).warnings).toEqual([
    expect.stringMatching(/sslmod .*Did you mean sslmode\?/),
    expect.stringMatching(/currentSchema .*search_path/),
    'The parameter gssencmode of the database URL has no effect.',
  ]);
});

test("a URL's options leave the service's own alone, and a database that turns read-only is a 503 until it is writable", async () => {
  const plain = await newDatabase();
  const options = encodeURIComponent('-c DateStyle=German -c search_path=public -c bytea_output=escape');
  const api = await startService({ databaseUrl: `${plain}?options=${options}` });
  const submit = (quantity) => api.post('/v1/instructions', sample('exercise', { quantity }));
  const { body } = await submit(1);
  expect((await api.get(`/v1/instructions/${body.id}`)).body.businessDate).toBe('2026-12-21');

  const name = new URL(plain).pathname.slice(1);
  const elsewhere = new URL('postgres', plain).href;
  await query(elsewhere, `ALTER DATABASE ${name} SET default_transaction_read_only = on`);
  await query(elsewhere, 'SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = $1', [name]);
  await expect.poll(async () => (await api.get('/health/ready')).body.detail).toBe('The database is read-only.');
  expect((await submit(2)).status).toBe(503);
  await query(elsewhere, `ALTER DATABASE ${name} RESET default_transaction_read_only`);
  expect([(await api.get('/health/ready')).status, (await submit(2)).status]).toEqual([200, 201]);
});

test('warns that sslmode=require alone no longer checks the server', () => {
  expect(read('postgres://db/clearpost?sslmode=require').warnings).toEqual([expect.stringContaining('verify-full')]);
  expect(read('postgres://db/clearpost?sslmode=require&sslrootcert=ca.pem').warnings).toEqual([]);
});
