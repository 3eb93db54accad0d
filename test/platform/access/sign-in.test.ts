import { expect, test } from 'vitest';
import { client } from '../../support/api.js';
import { sample } from '../../support/instructions.js';
import { ADMIN_KEY, startService } from '../../support/service.js';
import { browser, PASSWORD, signedIn } from './browser.js';

const addPerson = async (api, more = {}) =>
  (await api.post('/v1/people', { name: 'operator', role: 'submitter', password: PASSWORD, ...more })).body;

test('a person signs in, acts under their own name with the rights of the moment, and signs out', async () => {
  const api = await startService();
  const tab = browser(api.url);
  expect((await tab.get('/auth/methods')).body).toEqual({ password: false, key: true, oidc: null });
  const { id } = await addPerson(api);
  expect((await tab.get('/auth/methods')).body.password).toBe(true);
  expect((await api.post('/v1/people', { name: 'OPERATOR', role: 'viewer', signsInWith: 'oidc' })).status).toBe(409);

  const { headers, body } = await tab.post('/auth/password', { name: ' Operator', password: PASSWORD });
  expect(headers.get('set-cookie')).toMatch(/^clearpost_session=[\w-]{43}; Path=\/; HttpOnly; SameSite=Strict$/);
  expect(body).toMatchObject({ name: 'person:operator', role: 'submitter', session: { signedInWith: 'password' } });
  expect((await tab.post('/v1/instructions', sample('exercise'))).body.submittedBy).toBe('person:operator');

  await api.post(`/v1/people/${id}/change`, { members: ['9'] });
  expect((await tab.get('/v1/instructions')).body.items).toEqual([]);
  await api.post(`/v1/people/${id}/change`, { role: 'viewer' });
  expect((await tab.get('/v1/me')).body).toMatchObject({ role: 'viewer', members: ['00009'] });

  const copy = browser(api.url, new Map(tab.cookies));
  expect((await tab.post('/auth/sign-out')).status).toBe(204);
  expect([tab.cookies.size, await copy.isSignedIn()]).toEqual([0, false]);
});

test('a temporary password opens nothing until changed, and a change, a reset or disabling ends sessions', async () => {
  const api = await startService();
  const { id, temporaryPassword } = await addPerson(api, { password: undefined });
  const desk = await signedIn(api.url, 'operator', temporaryPassword);
  const laptop = await signedIn(api.url, 'operator', temporaryPassword);
  expect((await desk.get('/v1/instructions')).status).toBe(403);

  const change = (currentPassword, newPassword) => desk.post('/v1/me/password', { currentPassword, newPassword });
  expect((await change(temporaryPassword, 'short')).body.detail).toContain('12 characters');
  expect((await change('not the current one', PASSWORD)).body.findings[0].path).toBe('currentPassword');
  expect((await change(temporaryPassword, PASSWORD)).body.session.mustChangePassword).toBe(false);
  expect([(await desk.get('/v1/instructions')).status, await laptop.isSignedIn()]).toEqual([200, false]);

  await api.post(`/v1/people/${id}/disable`);
  await expect(signedIn(api.url, 'operator')).rejects.toThrow('name or the password is wrong');
  await api.post(`/v1/people/${id}/enable`);
  expect(await desk.isSignedIn()).toBe(false);

  const again = await signedIn(api.url, 'operator');
  expect((await api.post(`/v1/people/${id}/reset`)).body.temporaryPassword).toHaveLength(20);
  expect(await again.isSignedIn()).toBe(false);
});

test("a key's session acts as the key, and ends when idle, when old, and with the key", async () => {
  const api = await startService({ signIn: { idleMinutes: 40, sessionHours: 1 } });
  const withKey = async (key) => {
    const tab = browser(api.url);
    await tab.post('/auth/key', { key });
    return tab;
  };
  const [busy, idle] = [await withKey(ADMIN_KEY), await withKey(ADMIN_KEY)];
  api.clock.advance(30 * 60);
  expect((await busy.get('/v1/me')).body.name).toBe('key:admin');
  api.clock.advance(29 * 60);
  expect([await busy.isSignedIn(), await idle.isSignedIn()]).toEqual([true, false]);

  const rekeyed = await startService({ databaseUrl: api.settings.databaseUrl, adminKey: 'another' }, api.clock);
  expect(await browser(rekeyed.url, busy.cookies).isSignedIn()).toBe(false);
  api.clock.advance(60);
  expect(await busy.isSignedIn()).toBe(false);

  const expiresAt = new Date(api.clock.now().getTime() + 60_000);
  const { body: brief } = await api.post('/v1/keys', { name: 'brief', role: 'viewer', expiresAt });
  const { body: desk } = await api.post('/v1/keys', { name: 'desk', role: 'viewer', members: ['417'] });
  const tabs = [await withKey(brief.key), await withKey(desk.key)];
  expect((await browser(rekeyed.url, tabs[1].cookies).get('/v1/me')).body).toMatchObject({
    name: 'key:desk',
    members: ['00417'],
  });
  expect(await tabs[0].isSignedIn()).toBe(true);
  await api.post(`/v1/keys/${desk.id}/revoke`);
  api.clock.advance(60);
  for (const tab of tabs) expect(await tab.isSignedIn()).toBe(false);
});

test('failed sign-ins are limited across nodes, alike for any name, and shut out no other desk and no key', async () => {
  const given = { signIn: { maxFailures: 2 }, trustedProxies: ['127.0.0.1'] };
  const first = await startService(given);
  const second = await startService({ ...given, databaseUrl: first.settings.databaseUrl }, first.clock);
  await addPerson(first);
  const attempt = ({ url }, name, password, from = '192.0.2.1') =>
    browser(url).post('/auth/password', { name, password }, { 'x-forwarded-for': from });
  const answersFor = async (name) => {
    const answers = await Promise.all([first, second, first, second].map((node) => attempt(node, name, 'wrong')));
    return answers.map(({ body }) => body).sort((a, b) => a.status - b.status);
  };

  const known = await answersFor('operator');
  expect(known.map(({ status }) => status)).toEqual([401, 401, 429, 429]);
  expect(await answersFor('nobody')).toEqual(known);
  expect((await attempt(first, 'operator', PASSWORD)).status).toBe(429);
  expect((await attempt(first, 'operator', PASSWORD, '192.0.2.2')).status).toBe(200);

  for (let count = 0; count < 25; count++) await client(first.url, 'wrong').get('/v1/me');
  for (const status of [401, 401, 429])
    expect((await browser(first.url).post('/auth/key', { key: 'wrong' })).status).toBe(status);
  expect((await first.get('/v1/me')).body).toEqual({ name: 'key:admin', role: 'admin', members: null, session: null });

  first.clock.advance(15 * 60);
  expect((await attempt(second, 'operator', PASSWORD)).status).toBe(200);
});

test("another site's page can neither act with a session nor sign in, whatever the Content-Type", async () => {
  const api = await startService({ publicUrl: 'https://clearpost.example' });
  const tab = browser(api.url);
  const { headers } = await tab.post('/auth/key', { key: ADMIN_KEY });
  expect(headers.get('set-cookie')).toMatch(/^__Host-clearpost_session=.*; Secure/);

  const posts = { '/v1/instructions': sample('exercise'), '/auth/key': { key: ADMIN_KEY }, '/auth/sign-out': {} };
  const elsewhere = [
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site', origin: 'https://wiki.clearpost.example' },
    { origin: 'https://other.example' },
    { origin: 'null' },
  ];
  for (const [path, body] of Object.entries(posts)) {
    for (const from of elsewhere) {
      const answer = await tab.post(path, JSON.stringify(body), { ...from, 'content-type': 'text/plain' });
      expect([path, answer.body.status, answer.headers.get('set-cookie')]).toEqual([path, 403, null]);
    }
  }
  expect(await api.all('/v1/instructions')).toEqual([]);
  for (const from of [{ 'sec-fetch-site': 'same-origin' }, { origin: 'https://clearpost.example' }])
    expect((await tab.post('/v1/instructions', sample('exercise'), from)).status).toBe(201);
});
