import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { sample } from '../support/instructions.js';
import { startService, TODAY } from '../support/service.js';

const SHEET = [
  'Member;Account type;Symbol;Put/Call;Expiry;Strike;Qty;Reference',
  '417;C;XYZ;C;17-Jan-2031;42,5;10;=first',
  '417;C;XYZ;P;17-Jan-2031;42,5;ten;second',
].join('\r\n');

test("a table's verdicts come back as the user's own table, whose queued rows cannot be sent again by mistake", async () => {
  const api = await startService();
  const resultsOf = ({ text }) => parse(text, { columns: true, delimiter: ';', bom: true }).map(({ result }) => result);
  const upload = (options, table = SHEET) => api.post(`/v1/uploads?type=exercise&format=table&${options}`, table);

  const refused = await upload('');
  expect([refused.status, resultsOf(refused)]).toEqual([
    422,
    ['valid, not queued', expect.stringMatching(/^refused.*Qty.*"ten"/)],
  ]);

  const partly = await upload('partial=true');
  const [queued] = await api.all('/v1/instructions');
  expect(queued.instruction).toMatchObject({ reference: '=first', instrument: { strike: '42.5' } });
  expect([partly.status, resultsOf(partly)[0]]).toEqual([201, `queued as ${queued.id}`]);
  expect(partly.text).toContain(";'=first;");
  expect((await api.get(`${partly.headers.get('location')}?format=table`)).text).toBe(partly.text);

  await upload('partial=true', partly.text.replace(';ten;', ';10;'));
  expect((await api.all('/v1/instructions')).map(({ reference }) => reference)).toEqual(['second', '=first']);
});

test('asking for a table of what is none queues nothing', async () => {
  const api = await startService();
  expect((await api.post('/v1/uploads?format=table', [sample('exercise')])).status).toBe(400);
  expect(await api.all('/v1/instructions')).toEqual([]);
});

test('a template has the headings of its type', async () => {
  const api = await startService();
  expect((await api.get('/v1/instruction-types/exercise/template')).text).toMatch(
    /type,.*account\.member,.*instrument\.strike,quantity/,
  );
  expect((await api.get('/v1/instruction-types/exercise/template?format=xlsx')).bytes.toString('latin1', 0, 2)).toBe(
    'PK',
  );
  expect((await api.get('/v1/instruction-types/swap/template')).status).toBe(404);
});

test('an expiry plan submits nothing, and its file is ready to upload', async () => {
  const api = await startService({ expiry: { threshold: '0.05' } });
  const position = (strike, wanted) => ({
    account: { member: '417', type: 'C' },
    instrument: { symbol: 'XYZ', kind: 'call', contractDate: TODAY, strike },
    long: 10,
    close: '50.02',
    wanted,
  });
  const positions = [position('45', 4), position('50', 10), position('40', undefined)];
  const { body } = await api.post('/v1/expiry-plans', positions);
  expect(body.positions.map(({ declaration }) => declaration && [declaration.type, declaration.quantity])).toEqual([
    ['do-not-exercise', 6],
    ['expiring-exercise', 10],
    null,
  ]);
  expect(body.totals.valueGivenUp).toBe('3012');
  expect(await api.all('/v1/instructions')).toEqual([]);

  const file = await api.post('/v1/expiry-plans?format=xlsx', positions);
  expect((await api.post('/v1/uploads', file.bytes)).body).toMatchObject({ counts: { queued: 2 }, findings: [] });
  expect((await api.post('/v1/expiry-plans', [position('45', 11)])).status).toBe(422);
});
