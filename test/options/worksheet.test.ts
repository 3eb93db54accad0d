import { describe, expect, test } from 'vitest';
import { TODAY } from '../support/service.js';
import {
  account,
  desk,
  EXPIRY,
  nameOf,
  occAssignment,
  occClose,
  occPosition,
  occProduct,
  on,
  positionRows,
  series,
} from './desk.js';

const [IN, NEAR, OUT] = ['XYZ call 40', 'XYZ call 50', 'XYZ call 60'];
const TOMORROW = '2026-12-22';

async function expiryDay(settings = {}) {
  const api = await desk(settings);
  await api.hold({
    [IN]: 30,
    [NEAR]: 20,
    [OUT]: 10,
    'XYZ put 50': { long: 0, short: 5 },
    'XYZ put 1': { long: 9, instrument: series('XYZ put 1', '2027-01-15') },
  });
  await api.price({ XYZ: '50.10' });
  return api;
}

const declared = async (api) =>
  (await api.all('/v1/instructions'))
    .map(({ instruction }) => [nameOf(instruction), instruction.type, instruction.quantity])
    .sort();

test('a worksheet has each expiring long position, undecided until someone decides', async () => {
  const api = await expiryDay();
  expect(await api.lines()).toEqual({
    [IN]: expect.objectContaining({
      long: 30,
      close: '50.1',
      closeSource: 'table',
      inTheMoneyBy: '10.1',
      automatic: 30,
      willExercise: 30,
      wanted: null,
      state: 'undecided',
      decidedBy: null,
    }),
    [NEAR]: expect.objectContaining({ nearTheMoney: true, uncertain: true }),
    [OUT]: expect.objectContaining({ inTheMoneyBy: '-9.9', automatic: 0 }),
  });
  expect(Object.keys(await api.lines('?concern=assignmentRisks'))).toEqual(['XYZ put 50']);
  expect(await api.heading()).toMatchObject({
    verdict: 'open',
    secondsLeft: 8.5 * 3600,
    totals: { positions: 3, undecided: 3, undecidedAtRisk: 1 },
  });
  expect(await api.all(`${EXPIRY}/underlyings`)).toMatchObject([
    { underlying: 'XYZ', shares: '5000', cash: '-220000' },
  ]);
  expect(await api.all('/v1/expiries')).toEqual([{ date: TODAY }, { date: '2027-01-15' }]);
});

describe('declaring', () => {
  test('queues just what is still needed, once, however many ask at once', async () => {
    const api = await expiryDay();
    await api.decide({ [IN]: 25, [NEAR]: 'all', [OUT]: 4 });
    expect([(await api.heading()).verdict, await api.expiryExceptions()]).toEqual([
      'not-as-wanted',
      ['expiry-not-as-wanted', 'expiry-not-as-wanted'],
    ]);
    expect((await api.post(`${EXPIRY}/declarations/dry-run`, {})).body).toMatchObject({
      count: 2,
      valueGivenUp: '5050',
      lossTaken: '3960',
    });

    const expected = [{ id: (await api.lines())[IN].id, type: 'do-not-exercise', quantity: 6 }];
    expect((await api.post(`${EXPIRY}/declarations`, { expected })).status).toBe(409);

    const answers = await Promise.all([api.declare(), api.declare(), api.declare()]);
    expect(answers.map(({ count }) => count).sort()).toEqual([0, 0, 2]);
    expect(await declared(api)).toEqual([
      [IN, 'do-not-exercise', 5],
      [OUT, 'expiring-exercise', 4],
    ]);
    expect((await api.lines())[IN]).toMatchObject({
      state: 'declared',
      willExercise: 25,
      declarations: [{ status: 'queued' }],
      decidedBy: 'key:admin',
    });

    await api.answerAll();
    await api.hear(occClose('XYZ', '50.10'));
    expect([(await api.heading()).verdict, await api.expiryExceptions()]).toEqual(['as-wanted', []]);
  });

  test('goes through approval, and can make a decision hold at any close', async () => {
    const api = await expiryDay({ approval: { rules: [{ minDollars: 10_000 }] } });
    await api.decide({ [IN]: 'none', [NEAR]: 'all' });
    expect(await api.declare({ secure: true })).toMatchObject({ count: 2, pendingApproval: 1 });
    await api.price({ XYZ: '49' });
    expect((await api.lines())[NEAR]).toMatchObject({ automatic: 0, willExercise: 20, uncertain: false, change: null });
  });

  test('makes no second where one was submitted by hand, and the planner makes none either', async () => {
    const api = await expiryDay();
    await api.send(on('do-not-exercise', IN, { all: true }));
    await api.answerAll();
    await api.decide({ [IN]: 'all' });
    expect(await api.declare()).toMatchObject({ count: 0, conflicts: 1 });
    expect((await api.lines())[IN]).toMatchObject({ state: 'conflict', willExercise: 0, wanted: 30 });

    const { body } = await api.post('/v1/expiry-plans', positionRows({ [IN]: { long: 30, close: '50', wanted: 10 } }));
    expect(body).toMatchObject({
      positions: [{ declaration: null, willExercise: 0 }],
      totals: { declarations: 0, conflicts: 1 },
      findings: [{ code: 'already-declared' }],
    });
  });
});

describe('a decided outcome that changes is told on its row, and is an exception', () => {
  test.each([
    ['a price', (api) => api.hear(occClose('XYZ', '49.99')), /close went from 50.1 to 49.99.*now exercise 0, and 15/],
    ['a position', (api) => api.hold({ [NEAR]: 26 }), /position went from 20 to 26.*now exercise 21, and 15/],
    ['a reject', (api) => api.answerAll(NEAR), /was rejected or cancelled.*now exercise 20, and 15/],
  ])('by %s', async (_, happen, said) => {
    const api = await expiryDay();
    await api.decide({ [NEAR]: 15 });
    await api.declare();
    await happen(api);
    expect(await api.expiryExceptions()).toEqual(['expiry-not-as-wanted', 'expiry-outcome-changed']);
    expect((await api.lines())[NEAR].change).toMatch(said);
  });
});

test('as the cut-off nears, what is undecided near the money or not yet sure is an exception', async () => {
  const api = await expiryDay({ calendar: { cutOffs: { default: '17:00' } } });
  await api.decide({ [IN]: 'none' });
  await api.declare();
  expect(await api.expiryExceptions()).toEqual([]);
  api.clock.set(TODAY, '16:00');
  expect(await api.expiryExceptions()).toEqual(['expiry-prices-early', 'expiry-undecided', 'expiry-unsettled']);
  await api.answerAll();
  await api.decide({ [NEAR]: 'all' });
  await api.hear(occClose('XYZ', '50.10'));
  expect(await api.expiryExceptions()).toEqual([]);
});

describe('decisions', () => {
  test("are taken whole or not at all, and never over someone else's unseen", async () => {
    const api = await expiryDay();
    const { [IN]: first, [OUT]: second } = await api.lines();
    const decide = async (...decisions) => (await api.post(`${EXPIRY}/decisions`, { decisions })).status;
    expect(await decide({ id: first.id, wanted: 1 }, { id: second.id, wanted: 11 })).toBe(422);
    expect((await api.heading()).totals.undecided).toBe(3);
    expect([
      await decide({ id: first.id, wanted: 1, version: 0 }),
      await decide({ id: first.id, wanted: 2, version: 0 }),
    ]).toEqual([200, 409]);
    expect(await decide({ id: first.id, wanted: null })).toBe(200);
    await api.post(`${EXPIRY}/decisions`, { acceptAutomatic: true });
    expect(Object.values(await api.lines()).map(({ wanted }) => wanted)).toEqual([30, null, 0]);
    api.clock.set(TOMORROW, '08:00');
    expect(await decide({ id: first.id, wanted: 1 })).toBe(409);
  });

  test.each(['csv', 'xlsx'])('come back unchanged from the record as %s', async (format) => {
    const api = await expiryDay();
    await api.decide({ [IN]: 25, [OUT]: 'none' });
    const record = await api.get(`${EXPIRY}/record?format=${format}`);
    await api.decide({ [IN]: null, [OUT]: null });
    expect((await api.post(`${EXPIRY}/decisions/files`, record.bytes)).body).toMatchObject({
      count: 2,
      blank: 2,
      findings: [],
    });
    expect(Object.values(await api.lines()).map(({ decision }) => decision)).toEqual([25, null, 'none']);
    const stray = await api.post(`${EXPIRY}/decisions/files`, positionRows({ 'ABC put 5': { wanted: 1 } }));
    expect(stray.body.findings).toMatchObject([{ code: 'not-on-worksheet' }]);
  });
});

test('an adjusted contract is not known to be in the money until OCC says what it delivers', async () => {
  const api = await desk();
  const ADJUSTED = 'XYZ1 call 60';
  await api.hold({ [ADJUSTED]: 2 });
  await api.price({ XYZ: '50', XYZ1: '50' });
  await api.decide({ [ADJUSTED]: 'none' });
  expect((await api.lines())[ADJUSTED]).toMatchObject({
    automatic: null,
    willExercise: null,
    state: 'needs-declaration',
  });
  await api.hear(occProduct('XYZ1', 'OXASPN', '<Undly Sym="XYZ" Qty="150"/><Undly Sym="USD" CashAmt="12.50"/>'));
  await api.hear(occProduct('XYZ1', 'OXASPN', '', 'SecDefUpd'));
  expect((await api.lines())[ADJUSTED]).toMatchObject({ inTheMoneyBy: '15.125', automatic: 2, valueGivenUp: '0' });
  expect(await api.all(`${EXPIRY}/underlyings`)).toMatchObject([{ underlying: 'XYZ', shares: '300', cash: '-11975' }]);
});

test("the morning after, OCC's exercises and assignments are held to the worksheet", async () => {
  const api = await expiryDay();
  await api.decide({ [IN]: 'all', [NEAR]: 'all', [OUT]: 'none' });
  api.clock.set(TOMORROW, '06:00');
  const exercised = (name, contracts) =>
    occPosition(name, `<Qty Typ="FIN" Long="0" Short="0"/><Qty Typ="EX" Long="${contracts}"/>`);
  await api.hear(exercised(IN, 30), occAssignment('XYZ put 50', 2));
  expect(await api.expiryExceptions()).toEqual(['expiry-differs', 'expiry-differs']);
  expect(await api.lines('?concern=differences')).toMatchObject({
    [NEAR]: { difference: 'OCC exercised 0, and the worksheet has 20.' },
    'XYZ put 50': { difference: 'OCC assigned 2 of 5 short, and the worksheet has 0.' },
  });
  await api.hear(exercised(NEAR, 20));
  expect(await api.expiryExceptions()).toEqual(['expiry-differs']);
  expect((await api.heading()).members).toEqual([
    { member: account.member, source: 'firm', positionsDate: TODAY, reported: true },
  ]);
});
