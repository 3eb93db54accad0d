import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { TODAY } from '../support/service.js';
import { account, desk, nameOf, occClose, occPosition, occProduct, on, positionRows, series } from './desk.js';

const FRIDAY = '2026-12-18';
const LATER = '2027-01-15';
const CALL = 'XYZ call 50';
const early = { instrument: series(CALL, LATER) };
const codesOf = ({ body }) => body.findings.map(({ code }) => code);
const dryRun = (api, instruction) => api.post('/v1/instructions/dry-run', instruction);
const HEADINGS = 'Member,Account type,Symbol,Kind,Contract date,Strike,Long,Short\n';

describe('the book', () => {
  test("is the firm's table for the date, else OCC's last report, and shows how the two differ", async () => {
    const api = await desk();
    const listed = async (query = '') =>
      (await api.all(`/v1/positions${query}`))
        .map((each) => [nameOf(each), each.long, each.source, each.occ?.long])
        .sort();
    const reported = (name, long) => occPosition(name, `<Qty Typ="FIN" Long="${long}" Short="0"/>`, FRIDAY);
    await api.hear(reported(CALL, 40), reported('XYZ put 50', 7), reported('ABC put 5', 3));
    expect(await listed('?symbol=xyz')).toEqual([
      [CALL, 40, 'occ', undefined],
      ['XYZ put 50', 7, 'occ', undefined],
    ]);

    await api.hold({ 'OLD call 1': 1 });
    await api.hold({ [CALL]: 45, 'XYZ put 50': 7, 'NEW call 1': 2 });
    expect(await listed('?differs=true')).toEqual([
      ['ABC put 5', 0, 'firm', 3],
      ['NEW call 1', 2, 'firm', 0],
      [CALL, 45, 'firm', 40],
    ]);
    expect(await api.all('/v1/positions/books')).toEqual([
      { member: account.member, source: 'firm', businessDate: TODAY },
    ]);
    expect((await listed('?businessDate=2026-12-22')).map(([, , source]) => source)).toEqual(['occ', 'occ', 'occ']);

    const seen = [];
    for (let cursor = ''; cursor !== null;) {
      const { body } = await api.get(`/v1/positions?limit=1${cursor && `&cursor=${cursor}`}`);
      seen.push(...body.items.map(nameOf));
      cursor = body.nextCursor;
    }
    expect(seen.sort()).toEqual(['ABC put 5', 'NEW call 1', CALL, 'XYZ put 50']);
  });

  test('follows a withdrawn report, and so does the day on which a series expires', async () => {
    const api = await desk();
    const report = occPosition(CALL, '<Qty Typ="FIN" Long="40" Short="0"/>', FRIDAY, LATER);
    const { id } = await api.hear(report.replace(' StrkPx', ` MatDt="${TODAY}"$&`));
    expect(Object.keys(await api.lines())).toEqual([CALL]);
    await api.hold({ [CALL]: { ...early, long: 45 } });
    expect((await api.lines())[CALL].long).toBe(45);
    await api.post(`/v1/dds/files/${id}/withdraw`, { reason: 'A test file' });
    expect([await api.lines(), await api.all('/v1/positions')]).toEqual([
      {},
      [expect.objectContaining({ long: 45, occ: null })],
    ]);
  });

  test('is left as it was by a table with an error, which is told by row and column', async () => {
    const api = await desk();
    await api.hold({ [CALL]: 40 });
    const { status, body } = await api.post(
      '/v1/positions/files',
      `${HEADINGS}123,C,XYZ,call,${TODAY},50,1,0\n123,C,XYZ,put,${TODAY},50,-4,0\n`,
    );
    expect([status, body.findings]).toMatchObject([422, [{ code: 'position-not-valid', row: 3, path: 'Long' }]]);
    expect((await api.post('/v1/positions/files?businessDate=2026-12-20', positionRows({ [CALL]: 1 }))).status).toBe(
      422,
    );
    expect(await api.all('/v1/positions')).toMatchObject([{ long: 40 }]);
  });

  test('and prices come through the inbound folder, dated by their names', async () => {
    const api = await desk({ dds: { schedule: [], settleSeconds: 0 } });
    const folder = join(api.settings.dataDir, 'inbound');
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'positions-20261222.csv'), `${HEADINGS}123,C,XYZ,call,${LATER},50,12,0\n`);
    writeFileSync(join(folder, 'closes.csv'), 'Symbol,Close\nXYZ,51.25\n');
    await api.post('/v1/dds/pulls');
    await api.sweep('dds-pull');
    expect(await api.all('/v1/positions?businessDate=2026-12-22')).toMatchObject([{ long: 12, date: '2026-12-22' }]);
    expect(await api.all('/v1/prices')).toMatchObject([{ symbol: 'XYZ', close: '51.25', date: TODAY }]);

    writeFileSync(join(folder, 'positions-20261223.csv'), `${HEADINGS}123,C,XYZ,call,${LATER},50,12,0\n`);
    await api.post('/v1/dds/pulls');
    await api.sweep('dds-pull');
    expect(await api.all('/v1/positions?businessDate=2026-12-23'), 'the same bytes count again').toMatchObject([
      { long: 12 },
    ]);
  });
});

test("the newest close counts, and of one day's OCC's own; an older one is marked", async () => {
  const api = await desk();
  await api.hear(occClose('ABC', '10', FRIDAY), occClose('OLD', '7', FRIDAY), occClose('XYZ', '50.02'));
  await api.price({ ABC: '11', XYZ: '49' });
  expect(await api.all('/v1/prices')).toMatchObject([
    { symbol: 'ABC', close: '11', source: 'table', date: TODAY, estimate: true, stale: false, others: [] },
    { symbol: 'OLD', close: '7', source: 'occ', date: FRIDAY, estimate: false, stale: true },
    { symbol: 'XYZ', close: '50.02', source: 'occ', others: [{ source: 'table', close: '49' }] },
  ]);
});

describe('an instruction', () => {
  test("is held to the position, less the day's other live instructions, in every way in", async () => {
    const api = await desk();
    const exercise = (quantity) => on('exercise', CALL, { ...early, quantity });
    expect((await dryRun(api, exercise(400))).body).toMatchObject({ findings: [], checkedAgainst: null });
    await api.hold({ [CALL]: { ...early, long: 40 } });
    expect((await dryRun(api, exercise(40))).body).toMatchObject({
      findings: [],
      checkedAgainst: `your table of ${TODAY}`,
    });
    expect(codesOf(await dryRun(api, { ...exercise(1), account: { ...account, type: 'F' } }))).toEqual(['no-position']);
    expect(codesOf(await dryRun(api, on('spread', CALL, { ...early, action: 'deposit', quantity: 41 })))).toEqual([
      'exceeds-position',
    ]);

    const first = await api.post('/v1/instructions', exercise(30));
    expect((await dryRun(api, exercise(11))).body.findings).toMatchObject([
      { severity: 'warning', code: 'exceeds-position', message: expect.stringMatching(/there are 40 long .* take 30/) },
    ]);
    const upload = await api.post('/v1/uploads/dry-run', [exercise(6), exercise(5)]);
    expect(upload.body.verdicts.map(({ findings }) => findings.map(({ code }) => code))).toEqual([
      [],
      ['exceeds-position'],
    ]);
    await api.post(`/v1/instructions/${first.body.id}/cancel`);
    expect(codesOf(await api.post('/v1/instructions', exercise(40)))).toEqual([]);
  });

  test('of which several come at once is warned of once they exceed it together', async () => {
    const api = await desk();
    await api.hold({ [CALL]: { ...early, long: 40 } });
    const answers = await Promise.all(
      [21, 22, 23].map((quantity) => api.post('/v1/instructions', on('exercise', CALL, { ...early, quantity }))),
    );
    expect(answers.map(codesOf).sort()).toEqual([[], ['exceeds-position'], ['exceeds-position']]);
  });

  test('says in dollars what it gives up, and a rule can have that approved', async () => {
    const api = await desk({ approval: { rules: [{ minDollars: 50_000 }] } });
    await api.hold({ [CALL]: 1000, 'XYZ call 74': 2, 'XYZ call 80': 10, 'ABC call 1': 1 });
    await api.price({ XYZ: '75' });
    const abandon = (name) => api.post('/v1/instructions', on('do-not-exercise', name, { all: true }));
    expect((await abandon(CALL)).body).toMatchObject({
      status: 'pending-approval',
      stake: { contracts: 1000, shares: '100000', cash: '-5000000', valueGivenUp: '2500000', lossTaken: '0' },
      findings: [{ code: 'gives-up-value', message: expect.stringContaining('$2,500,000') }],
    });
    expect((await abandon('XYZ call 74')).body).toMatchObject({
      status: 'queued',
      stake: { valueGivenUp: '200' },
      findings: [],
    });
    expect((await abandon('ABC call 1')).body).toMatchObject({
      status: 'pending-approval',
      stake: { valueGivenUp: null },
    });
    expect(codesOf(await dryRun(api, on('do-not-exercise', 'XYZ call 80', { quantity: 1 })))).toEqual([
      'void-declaration',
    ]);
    expect(codesOf(await dryRun(api, on('expiring-exercise', 'XYZ call 80', { quantity: 10 })))).toEqual([
      'takes-loss',
    ]);
  });

  test('to exercise a European series early is warned of', async () => {
    const api = await desk();
    await api.hear(occProduct('XYZ', 'OXEICS'));
    expect(codesOf(await dryRun(api, on('exercise', CALL, { ...early, quantity: 1 })))).toEqual(['european-exercise']);
  });
});
