import { expect, test, vi } from 'vitest';
import { Archive } from '#server/platform/archive/archive.service';
import { DAY } from '../inbound/messages.js';
import { BOOKS } from '../platform/access/route-fixtures.js';
import { clearpost } from '../support/command.js';
import { sample } from '../support/instructions.js';
import { startService } from '../support/service.js';

const KEY = 'an audit key of thirty-two or more characters';

/** Entries 1 to 4 are two instructions, their upload and a cancellation. Each has been sealed but the last. */
async function withHistory(given = {}) {
  const api = await startService(given);
  await api.post('/v1/uploads', [sample('exercise'), sample('exercise', { quantity: 7 })]);
  await api.sweep('seal');
  await api.post('/v1/instructions/2/cancel', { reason: 'Tab\t, "quote", \\, é, \u2028, \u0001 and 🙂' });
  const verify = async (body = {}) => (await api.post('/v1/audit/verify', body)).body;
  return {
    ...api,
    verify,
    faults: async (body = {}) => (await verify(body)).findings.map(({ code, path }) => `${code} ${path}`),
    /** As a database administrator would, past the triggers. */
    edit: (statement) => api.sql(`SET session_replication_role = replica; ${statement}`),
  };
}

/** Makes each edit in turn, and undoes it. */
async function expectFaults(api, edits) {
  for (const [statement, faults] of Object.entries(edits)) {
    const [, table] = /^(?:UPDATE|DELETE FROM) (\w+)/.exec(statement);
    await api.edit(`CREATE TABLE kept AS TABLE ${table}; ${statement}`);
    expect([statement, await api.faults()]).toEqual([statement, faults]);
    await api.edit(`DELETE FROM ${table}; INSERT INTO ${table} TABLE kept; DROP TABLE kept`);
  }
  expect(await api.faults()).toEqual([]);
}

test('the database refuses to change the trail, and an edit past its refusal is caught by audit verify', async () => {
  const api = await withHistory();
  const verify = () => clearpost(['audit', 'verify'], { env: { CLEARPOST_DATABASE_URL: api.settings.databaseUrl } });
  for (const statement of ["UPDATE journal SET actor = 'x'", 'DELETE FROM journal_seals', 'TRUNCATE journal'])
    await expect(api.sql(statement)).rejects.toThrow('append-only');
  expect(await verify()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/is intact\. Entries: 4\. Archived files: 2\.\nHead: 4:[\da-f]{64}\n$/),
  });

  await api.edit("UPDATE journal SET actor = 'key:other' WHERE id = 4");
  expect(await verify()).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('entry-altered: Entry 4, at position 4, was altered.'),
  });
  await api.sweep('verify');
  expect(await api.all('/v1/exceptions')).toMatchObject([{ kind: 'audit-trail-broken', urgency: 'critical' }]);
});

test('verification names each kind of edit, and nothing else', async () => {
  const api = await withHistory();
  const { sha256, verdicts_sha256: verdicts } = (await api.sql('SELECT * FROM uploads'))[0];
  const edits = {
    "UPDATE journal SET reason = 'Edited before it was sealed' WHERE id = 4": ['entry-altered entry 4'],
    "UPDATE journal SET at = at + '1 microsecond' WHERE id = 1": ['entry-altered entry 1'],
    "UPDATE journal SET reason = '' WHERE id = 3": ['entry-altered entry 3'],
    'DELETE FROM journal WHERE id = 4': ['entry-removed entry 4', 'record-differs instruction 2'],
    "UPDATE journal_seals SET sealed_at = '2020-01-01' WHERE last_position = 3": ['chain-broken seal 3'],
    'DELETE FROM journal_seals WHERE last_position = 3': [
      'chain-broken seal 4',
      ...[1, 2, 3].map((id) => `entry-inserted entry ${id}`),
    ],
    'UPDATE instructions SET fixml = replace(fixml, \'"7"\', \'"700"\')': ['record-differs instruction 2'],
    "UPDATE instructions SET instruction = replace(instruction::text, ':7', ':700')::json": [
      'record-differs instruction 2',
    ],
    "UPDATE instructions SET status = 'queued'": ['record-differs instruction 2'],
    'DELETE FROM instructions WHERE id = 1': ['record-differs instruction 1'],
    'UPDATE uploads SET sha256 = verdicts_sha256': ['record-differs upload 1'],
    [`UPDATE archived_chunks SET deflated = 'x' WHERE sha256 = '${sha256}'`]: [`archive-damaged file ${sha256}`],
    [`DELETE FROM archived_chunks WHERE sha256 = '${verdicts}'`]: [`archive-damaged file ${verdicts}`],
    [`DELETE FROM archived_files WHERE sha256 = '${sha256}'`]: [`archive-missing file ${sha256}`],
  };
  await expectFaults(api, edits);

  await api.sql(
    "INSERT INTO journal (at, actor, subject, subject_id, action) VALUES (now(), 'x', 'batch', '1', 'sent')",
  );
  await api.sql('ALTER TABLE journal DISABLE TRIGGER append_only');
  expect(await api.faults()).toEqual(['trail-unguarded journal.append_only', 'entry-inserted entry 5']);
});

test("rights that were changed in the database are caught, and so is a swap of the firm's books", async () => {
  const api = await withHistory();
  await api.post('/v1/keys', {
    name: 'desk',
    role: 'viewer',
    members: ['123'],
    expiresAt: '2027-01-01T00:00:00-06:00',
  });
  await api.post('/v1/keys/1/revoke');
  await api.post('/v1/people', { name: 'operator', role: 'viewer', signsInWith: 'oidc' });
  for (const action of ['disable', 'enable', 'disable']) await api.post(`/v1/people/1/${action}`);
  await api.post('/v1/people/1/change', { role: 'submitter' });
  await api.post(`/v1/stock-loan/books?member=123&businessDate=${DAY}`, BOOKS);
  const [key, person] = [['record-differs key 1'], ['record-differs person 1']];
  await expectFaults(api, {
    "UPDATE api_keys SET role = 'admin'": key,
    'UPDATE api_keys SET members = NULL': key,
    'UPDATE api_keys SET expires_at = NULL': key,
    'UPDATE api_keys SET revoked_at = NULL': key,
    'UPDATE api_keys SET id = 2': [...key, 'record-differs key 2'],
    "UPDATE people SET role = 'viewer'": person,
    'UPDATE people SET disabled_at = NULL': person,
    'UPDATE stock_loan_books SET sha256 = (SELECT sha256 FROM uploads)': ['record-differs stock-loan-books 1'],
  });
});

test('a trail that was cut short is whole in itself, and is caught by a head kept outside', async () => {
  const api = await withHistory();
  const { head } = await api.verify();
  await api.post('/v1/instructions', sample('exercise', { quantity: 8 }));
  expect(await api.faults({ head })).toEqual([]);

  await api.edit(`DELETE FROM journal WHERE id > 3; DELETE FROM journal_seals WHERE last_position > 3;
                  DELETE FROM instructions WHERE id > 2; UPDATE instructions SET status = 'queued'`);
  await api.post('/v1/instructions/1/cancel');
  expect([await api.faults(), await api.faults({ head })]).toEqual([[], ['head-not-found head']]);
});

test('seals made without the audit key are caught, and a key can be added or replaced later', async () => {
  const { settings, verify } = await withHistory();
  await verify();
  const faultsWith = async (audit) => {
    const node = await startService({ databaseUrl: settings.databaseUrl, audit });
    await node.post('/v1/keys', { name: 'desk', role: 'viewer' });
    return (await node.post('/v1/audit/verify')).body.findings.map(({ path }) => path);
  };
  expect(await faultsWith({ key: KEY })).toEqual(['seal 3', 'seal 4']);
  expect(await faultsWith({ key: `new ${KEY}`, keyFrom: 5 })).toEqual(['seal 5']);
  expect(await faultsWith({ key: `new ${KEY}`, keyFrom: 5, formerKeys: [KEY] })).toEqual([]);
  await expect(startService({ databaseUrl: `${settings.databaseUrl}?application_name=other` })).rejects.toThrow(
    'must begin with "clearpost"',
  );
});

test('the trail is searched by who, what and when', async () => {
  const api = await withHistory();
  api.clock.advance(60);
  await (await api.as('submitter', { name: 'desk' })).post('/v1/instructions/1/cancel');
  const ids = async (query) => (await api.all(`/v1/audit?${query}`)).map(({ id }) => id);
  const now = api.clock.now().toISOString();
  expect(await ids('actor=key:desk')).toEqual(['6']);
  expect(await ids('subject=instruction&subjectId=2')).toEqual(['4', '2']);
  expect(await ids('action=cancelled&member=417')).toEqual(['6', '4']);
  expect([await ids(`from=${now}`), await ids(`to=${now}`)]).toEqual([
    ['6', '5'],
    ['4', '3', '2', '1'],
  ]);
  expect((await api.get('/v1/audit?subject=key&format=csv')).text).toContain('key:admin,key,1,created');
});

test('a database that goes away while the archive is read does not make its files count as altered', async () => {
  const api = await withHistory();
  const away = Object.assign(new Error('the database system is starting up'), { code: '57P03' });
  vi.spyOn(api.app.get(Archive), 'read').mockImplementationOnce(() => {
    throw away;
  });
  expect((await api.post('/v1/audit/verify', {})).status).toBe(503);
  expect(await api.faults()).toEqual([]);
});
