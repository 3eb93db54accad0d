import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Decimal } from '#libs/base/decimal';
import { ALLOCATION_METHODS, planAllocations, proposeAllocations } from '#libs/cfe';
import { execution, fillsOf, TRADE_DATE, tradeBreak } from './reading.js';

const account = (at) => ({ member: `0040${at}`, type: 'C' });
const receivers = (...quantities) => quantities.map((quantity, at) => ({ account: account(at), quantity }));
const allFree = (fills) => fills.map((fill) => ({ fill, free: fill.quantity }));
const freeFills = async (...changes) =>
  allFree(await fillsOf([changes.map((tags, at) => execution({ 17: `F${at}`, ...tags })).join('')]));
const plan = (request) =>
  planAllocations({ businessDate: TRADE_DATE, account: { member: '00123' }, ...request }, (index) => `A${index}`);
const inShort = ({ allocations }) =>
  allocations.map(
    ({ instruction: { tradeId, contraAccount, quantity, price } }) =>
      `${tradeId.slice(-2)} ${contraAccount.member} ${quantity}@${price}`,
  );
const total = (items) => items.reduce((sum, item) => sum + item.quantity, 0);

describe('10 at 18.25 and 5 at 18.3, split 9 and 3', async () => {
  const fills = (await freeFills({}, { 32: 5, 31: '18.3' })).reverse();

  test.each([
    ['in-order', ['F0 00400 9@18.25', 'F0 00401 1@18.25', 'F1 00401 2@18.3']],
    ['pro-rata', ['F0 00400 8@18.25', 'F0 00401 2@18.25', 'F1 00400 1@18.3', 'F1 00401 1@18.3']],
    ['average-price', ['F0 00400 9@18.2583', 'F0 00401 1@18.2583', 'F1 00401 2@18.2583']],
  ])('%s', (method, expected) => {
    expect(inShort(plan({ fills, receivers: receivers(9, 3), method }))).toEqual(expected);
  });

  test('the average is of the contracts taken, and shows what rounding leaves', () => {
    expect(plan({ fills, receivers: receivers(9, 3), method: 'average-price' }).average).toEqual({
      price: '18.2583',
      quantity: 12,
      value: '219.1',
      residual: '0.0004',
      fillIds: ['2026-12-21-0000000F0-buy', '2026-12-21-0000000F1-buy'],
    });
  });
});

test('every receiver gets its quantity, no fill gives more than is free, and no value is lost', async () => {
  const [{ fill }] = await freeFills({});
  const lots = fc.array(
    fc.record({
      quantity: fc.integer({ min: 1, max: 40 }),
      used: fc.nat(10),
      ticks: fc.integer({ min: 1, max: 99_999_999 }),
    }),
    { minLength: 1, maxLength: 6 },
  );
  const asked = fc.array(fc.integer({ min: 1, max: 25 }), { minLength: 1, maxLength: 4 });
  const property = fc.property(lots, asked, fc.constantFrom(...ALLOCATION_METHODS), (lots, asked, method) => {
    const fills = lots.map(({ quantity, used, ticks }, at) => ({
      fill: { ...fill, id: `${at}`, quantity, price: new Decimal(ticks).div(10_000).toString() },
      free: Math.max(0, quantity - used),
    }));
    const { allocations, average, findings } = plan({ fills, receivers: receivers(...asked), method });
    if (total(receivers(...asked)) > fills.reduce((sum, { free }) => sum + free, 0)) {
      return void expect({ allocations, findings }).toMatchObject({
        allocations: [],
        findings: [{ code: 'fills-quantity' }],
      });
    }
    const instructions = allocations.map((each) => each.instruction);
    expect(
      asked.map((_, at) => total(instructions.filter((each) => each.contraAccount.member === account(at).member))),
    ).toEqual(asked);
    for (const { fill, free } of fills)
      expect(total(allocations.filter((each) => each.fillId === fill.id))).toBeLessThanOrEqual(free);
    const filled = Decimal.sum(...allocations.map((each) => Decimal.mul(fills[each.fillId].fill.price, each.quantity)));
    const given = Decimal.sum(...instructions.map((each) => Decimal.mul(each.price, each.quantity)));
    expect(filled.minus(given).toString()).toBe(average?.residual ?? '0');
    expect(
      filled
        .minus(given)
        .abs()
        .lte(Decimal.mul('0.00005', total(instructions))),
    ).toBe(true);
  });
  fc.assert(property, { numRuns: 300 });
});

test.each([
  ['a pending fill', [{ 55: 'VXT' }], {}, 'fill-not-ready', 'fills.0'],
  ["a spread's parent", [{ 442: 3 }], {}, 'fill-not-ready', 'fills.0'],
  ['a purchase with a sale', [{}, { 54: 2 }], {}, 'fills-mixed', 'fills.1'],
  ['two contracts', [{}, { 200: '202702', 205: '17', 48: '0003lS' }], {}, 'fills-mixed', 'fills.1'],
  ['half a contract', [{}], { receivers: receivers(1.5) }, 'fills-quantity', 'receivers.0.quantity'],
  ['no receiver', [{}], { receivers: [] }, 'fills-quantity', 'receivers'],
  [
    'a bad member',
    [{}],
    { receivers: [...receivers(1), { account: { member: 'X', type: 'C' }, quantity: 1 }] },
    expect.any(String),
    'receivers.1.account.member',
  ],
  ["a price too large for OCC's field", [{ 31: '45000' }], {}, expect.any(String), 'fills.0.price'],
  ['an order that did not say open or close', [{ 77: undefined }], {}, 'missing-field', 'positionEffect'],
  ['an order with no capacity', [{ 47: undefined }], {}, 'missing-field', 'account.type'],
])('%s gives an error and no allocation', async (_, tags, request, code, path) => {
  expect(plan({ fills: await freeFills(...tags), receivers: receivers(4, 4), ...request })).toMatchObject({
    allocations: [],
    findings: [{ severity: 'error', code, path }],
  });
});

test('a fill counts once and for no more than its quantity, and a busted one not at all', async () => {
  const [free] = await freeFills({});
  const codes = (fills) => plan({ fills, receivers: receivers(11) }).findings.map((finding) => finding.code);
  expect(codes([free, free])).toEqual(['fills-mixed']);
  expect(codes([{ ...free, free: 99 }])).toEqual(['fills-quantity']);
  expect(codes(allFree(await fillsOf([execution({ 32: 20 }) + tradeBreak()])))).toEqual(['fill-not-ready']);
});

test('a fill with a CMTA number is allocated with a warning', async () => {
  expect(plan({ fills: await freeFills({ 439: 792, 828: 1 }), receivers: receivers(10) })).toMatchObject({
    allocations: [{ instruction: { tradeType: 'block' } }],
    findings: [{ severity: 'warning', code: 'fill-has-cmta', message: expect.stringContaining('00792') }],
  });
});

test("the request names a market maker's account, and the position effect where the order has none", async () => {
  const own = { member: '00123', type: 'M', subAccount: 'KTZ' };
  const fills = await freeFills({ 77: 'N', 1: 'DESK 7    NIGHT' }, {});
  expect(plan({ fills, receivers: receivers(11), account: own, positionEffect: 'close' }).allocations).toMatchObject([
    { instruction: { account: { ...own, customerAccount: 'DESK 7' }, positionEffect: 'close' } },
    { instruction: { positionEffect: 'open' } },
  ]);
});

describe('standing rules', () => {
  const rule = (name, ...shares) => ({
    name,
    account: name,
    receivers: shares.map((share, at) => ({ account: account(at), share })),
  });
  const quantities = (proposals) => proposals.map((proposal) => proposal.receivers.map((each) => each.quantity));

  test('the first that fits the whole account counts', async () => {
    const fills = await freeFills({ 1: 'ALPHA-FUND-1' }, { 1: 'ALPHA-FUND-2' }, { 1: 'BETA' }, { 1: undefined });
    const proposals = proposeAllocations(fills, [rule('ALPHA-FUND', 1), rule('ALPHA-FUND-2', 1), rule('ALPHA*', 1)]);
    expect(proposals.map((proposal) => proposal.rule)).toEqual(['ALPHA*', 'ALPHA-FUND-2']);
  });

  test('leave alone what is pending, taken or under CMTA', async () => {
    const [taken, ...others] = await freeFills({}, { 55: 'VXT' }, { 439: 792 });
    expect(proposeAllocations([{ ...taken, free: 0 }, ...others], [rule('*', 1)])).toEqual([]);
  });

  test('share out single lots over the day, not all to the first receiver', async () => {
    const fills = await freeFills(...Array(5).fill({ 32: 1 }));
    expect(quantities(proposeAllocations(fills, [rule('*', 50, 49, 1)]))).toEqual([[3, 2]]);
  });

  test("keep the ratio of a spread's legs for each receiver", async () => {
    const fills = await freeFills(
      { 527: 'P', 32: 3, 54: 2 },
      { 527: 'P', 32: 6, 200: '202702', 205: '17', 48: '0003lS' },
    );
    expect(quantities(proposeAllocations(fills, [rule('*', 1, 1)]))).toEqual([
      [2, 1],
      [4, 2],
    ]);
  });

  test('split whole contracts exactly, each within one of its share', async () => {
    const [{ fill }] = await freeFills({});
    const shares = fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 1, maxLength: 9 });
    const property = fc.property(fc.integer({ min: 1, max: 999_999 }), shares, (quantity, shares) => {
      const [proposal] = proposeAllocations(allFree([{ ...fill, quantity }]), [rule('*', ...shares)]);
      expect(total(proposal.receivers)).toBe(quantity);
      for (const [at, share] of shares.entries()) {
        const got = total(proposal.receivers.filter((each) => each.account.member === account(at).member));
        expect(Math.abs(got - (quantity * share) / shares.reduce((a, b) => a + b))).toBeLessThan(1);
      }
    });
    fc.assert(property);
  });
});
