import { expect, test } from 'vitest';
import { client } from '../../support/api.js';
import { clearpost } from '../../support/command.js';
import { scratchFolder } from '../../support/scratch.js';
import { startService } from '../../support/service.js';
import { PASSWORD, signedIn } from './browser.js';

async function beside() {
  const api = await startService();
  const env = { CLEARPOST_DATABASE_URL: api.settings.databaseUrl, CLEARPOST_DATA_DIR: scratchFolder() };
  return { api, run: (line, input = '') => clearpost(line.split(' '), { env, input }) };
}

test('a key made by command works at once on a running server, until it is revoked', async () => {
  const { api, run } = await beside();
  const desk = client(api.url, (await run('keys create desk --role submitter --members 417,9')).stdout.trim());
  expect((await desk.get('/v1/me')).body).toMatchObject({ name: 'key:desk', members: ['00417', '00009'] });
  expect((await run('keys revoke 1')).stdout).toBe('Key 1 (desk) is revoked.\n');
  expect((await desk.get('/v1/me')).status).toBe(401);
  expect((await run('keys list')).stdout).toMatch(/^ID +NAME.*\n1 +desk +submitter +00417,00009 +- +\d{4}-\S+\n$/);
  expect((await api.all('/v1/audit')).map(({ actor }) => actor.split(':')[0])).toEqual(['command', 'command']);
});

test('a person added by command can sign in, and a name that is unknown is refused plainly', async () => {
  const { api, run } = await beside();
  await run('people add operator --role viewer --members 417 --password-stdin', `${PASSWORD}\n`);
  const tab = await signedIn(api.url, 'operator');
  const [, unknown] = await Promise.all([run('people change Operator --members all'), run('people disable nobody')]);
  expect((await tab.get('/v1/me')).body).toMatchObject({ role: 'viewer', members: null });
  expect(unknown).toMatchObject({ code: 1, stderr: 'clearpost: There is no person named nobody.\n' });
});
