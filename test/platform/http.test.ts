import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { client } from '../support/api.js';
import { sample } from '../support/instructions.js';
import { startService } from '../support/service.js';

test('health and the API reference are open, and load nothing from another host', async () => {
  const anyone = client((await startService()).url, undefined);
  for (const path of ['/health/live', '/health/ready']) expect((await anyone.get(path)).body).toEqual({ status: 'ok' });
  const { text } = await anyone.get('/docs');
  const assets = [...text.matchAll(/(?:src|href)=["']([^"']+)/g)].map(([, path]) => new URL(path, 'http://self/docs'));
  expect(assets.length).toBeGreaterThan(3);
  for (const { host, pathname } of assets) expect([host, (await anyone.get(pathname)).status]).toEqual(['self', 200]);
  expect((await anyone.get('/docs/openapi.json')).body.paths).toHaveProperty(['/v1/instructions']);
});

test('every kind of bad request is a problem that says what is wrong', async () => {
  const api = await startService();
  const cases = [
    [client(api.url, 'wrong').get('/v1/instructions'), 401, 'unknown, expired or revoked'],
    [api.get('/v1/nothing'), 404, '/v1/nothing'],
    [api.get('/v1/instructions/abc'), 404, '"abc"'],
    [api.get('/v1/instructions/99999999999999999999'), 404, 'nothing with the id'],
    [api.get('/v1/instructions/%E0'), 400, 'not a valid url'],
    [api.get('/v1/instructions?limit=1001'), 400, 'limit'],
    [api.get('/v1/instructions?staus=queued'), 400, 'Did you mean "status"?'],
    [api.get('/v1/instructions?businessDate=2026-02-30'), 400, 'YYYY-MM-DD'],
    [
      api.get('/v1/instructions?status=sent,Queued'),
      400,
      'status "Queued" is not allowed. Give one of pending-approval,',
    ],
    [api.get('/v1/instructions?member=1&member=2'), 400, 'member is given more than once'],
    [api.post('/v1/uploads?partial', '{}'), 400, 'partial "" is not allowed. Give true or false.'],
    [api.post('/v1/instructions', 'x', { 'content-encoding': 'gzip' }), 415, 'uncompressed'],
    [api.get('/v1/instructions?reference=a%00b'), 400, 'NUL'],
    [api.get('/v1/instructions?cursor=zzz'), 400, 'cursor'],
    [api.get(`/v1/instructions?cursor=${Buffer.from('["x"]').toString('base64url')}`), 400, 'cursor'],
    [api.post('/v1/instructions', '{"type":'), 400, 'Expected a value'],
    [api.post('/v1/instructions', '{"quantity":1,"quantity":2}'), 400, 'appears twice'],
    [api.post('/v1/instructions', ' '.repeat(2 ** 20 + 1)), 413, '1 MB'],
    [api.post('/v1/instructions'), 422, 'type is missing'],
    [api.post('/v1/keys', { name: 'x' }), 422, 'role'],
  ];
  for (const [request, status, detail] of cases) {
    const { body, headers } = await request;
    expect(body).toMatchObject({ status, detail: expect.stringContaining(detail), findings: expect.any(Array) });
    expect(headers.get('content-type')).toContain('application/problem+json');
  }
});

test('an option in the wrong place is refused, not passed over', async () => {
  const api = await startService();
  const { id } = (await api.post('/v1/instructions', sample('exercise'))).body;
  const form = new FormData();
  form.set('member', '00999');
  const answers = [
    await api.post('/v1/batches?member=00999'),
    await api.post('/v1/batches', form),
    await api.post(`/v1/instructions/${id}/cancel?dryRun=true`),
    await api.post('/v1/dds/pulls', { force: true }),
  ];
  expect(answers.map(({ status, body }) => [status, body.detail])).toEqual([
    [400, '"member" is not known here. This route takes no query string.'],
    [400, expect.stringContaining('not JSON')],
    [400, '"dryRun" is not known here. This route takes no query string.'],
    [422, '"force" is not known here. This route takes no body.'],
  ]);
  expect(await api.all('/v1/instructions?status=sent&status=queued')).toMatchObject([{ id, status: 'queued' }]);
});

test('a body is read whatever its Content-Type says', async () => {
  const api = await startService();
  for (const type of ['', 'json', 'text/plain', 'application/xml', 'multipart/form-data']) {
    const headers = { 'content-type': type };
    for (const path of ['/v1/instructions/dry-run', '/v1/uploads/dry-run'])
      expect((await api.post(path, sample('exercise'), headers)).body.valid).toBe(true);
    expect((await api.post('/v1/batches', undefined, headers)).status).toBe(202);
    expect((await api.post('/v1/dds/pulls', {}, headers)).status).toBe(200);
  }
});

test('a list pages without a gap or a repeat, and exports whole as CSV in which text is no formula', async () => {
  const api = await startService();
  const references = Array.from({ length: 1203 }, (_, index) => `=SUM(A${index})`);
  await api.post(
    '/v1/uploads',
    references.map((reference, index) => sample('exercise', { reference, quantity: index + 1 })),
  );

  expect((await api.all('/v1/instructions')).map(({ reference }) => reference)).toEqual(references.toReversed());
  const exported = parse((await api.get('/v1/instructions?format=csv')).text, { columns: true, bom: true });
  expect(exported).toHaveLength(1203);
  expect(exported.at(-1)).toMatchObject({
    reference: "'=SUM(A0)",
    member: '00417',
    'instruction.instrument.strike': '42.5',
  });
});
