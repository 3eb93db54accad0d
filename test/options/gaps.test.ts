import { describe, expect, test } from 'vitest';
import { TODAY } from '../support/service.js';
import { account, desk, occClose, occPosition, on } from './desk.js';

const CALL = 'XYZ call 40';
const held = (long, date) => occPosition(CALL, `<Qty Typ="FIN" Long="${long}" Short="0"/>`, date);
const transfer = (side, positionEffect) => ({
  ...on('account-transfer', CALL, { tradeDate: TODAY, quantity: 10, price: '0', side, positionEffect }),
  contraAccount: { member: '00862', type: 'C' },
  contraPositionEffect: 'open',
});

/** Thirty calls that are far in the money at OCC's close, all wanted, shortly before the cut-off. */
async function settled(prepare = (api) => api.hold({ [CALL]: 30 }), settings = {}) {
  const api = await desk(settings);
  await prepare(api);
  await api.hear(occClose('XYZ', '50'));
  await api.decide({ [CALL]: 'all' });
  api.clock.set(TODAY, '18:00');
  return api;
}

const standing = async (api) => [(await api.heading()).verdict, ...(await api.expiryExceptions())];
const dismiss = async (api, kind) =>
  api.post(`/v1/exceptions/${(await api.all(`/v1/exceptions?kind=${kind}`))[0].id}/dismiss`, { reason: 'Seen' });

describe('the verdict is not as-wanted', () => {
  test('until OCC accepts a transfer that it counts on', async () => {
    const api = await settled();
    const [{ id }] = await api.send(transfer('sell', 'close'));
    await api.decide({ [CALL]: 20 });
    expect(await standing(api)).toEqual(['open', 'expiry-unsettled']);
    await api.post(`/v1/instructions/${id}/outcome`, { status: 'accepted', reason: 'By telephone' });
    expect(await standing(api)).toEqual(['as-wanted']);
  });

  test('beside a transfer that it does not count, until a person has seen to that', async () => {
    const api = await settled();
    await api.submit(transfer('buy', 'open'));
    expect(await standing(api)).toEqual(['open', 'expiry-transfer-uncounted']);
    await dismiss(api, 'expiry-transfer-uncounted');
    expect(await standing(api)).toEqual(['as-wanted']);
  });

  test.each([
    ['2026-12-17', ['open', 'expiry-positions-old']],
    ['2026-12-18', ['as-wanted']],
  ])("on a report older than the eve's (%s)", async (date, expected) => {
    const api = await settled((given) => given.hear(held(30, date)), { members: [account.member, '00999'] });
    expect([await standing(api), (await api.heading()).withoutPositions]).toEqual([expected, ['00999']]);
  });

  test('on a price from before the market closed', async () => {
    const api = await desk();
    await api.hold({ [CALL]: 30 });
    await api.price({ XYZ: '50' });
    await api.decide({ [CALL]: 'all' });
    api.clock.set(TODAY, '18:00');
    expect(await standing(api)).toEqual(['open', 'expiry-prices-early']);
    await api.price({ XYZ: '50' });
    expect(await standing(api)).toEqual(['as-wanted']);
  });

  test('the morning after, if OCC has reported nothing', async () => {
    const api = await settled();
    api.clock.set('2026-12-22', '07:00');
    expect(await standing(api)).toEqual(['open', 'expiry-unreported']);
  });
});

test('a dismissal holds only while the figures do', async () => {
  const api = await settled();
  api.clock.set(TODAY, '12:00');
  await api.decide({ [CALL]: 29 });
  await dismiss(api, 'expiry-not-as-wanted');
  expect(await api.expiryExceptions()).toEqual([]);
  await api.decide({ [CALL]: 0 });
  const [{ id }] = await api.all('/v1/exceptions');
  await api.decide({ [CALL]: 1 });
  expect(await api.all('/v1/exceptions')).toMatchObject([
    { id, message: expect.stringContaining('1 should be exercised') },
  ]);
});

test("the day's figures outlast the evening's books, in which the series has expired", async () => {
  const api = await settled((given) => given.hear(held(20, '2026-12-18'), held(30, TODAY)));
  api.clock.set(TODAY, '21:00');
  await api.hear(held(0, TODAY).replace('</PosRpt>', '<Qty Typ="EX" Long="30"/>$&'));
  expect([await standing(api), (await api.lines())[CALL]]).toMatchObject([['as-wanted'], { long: 30, exercised: 30 }]);
  await api.hold({ 'ABC call 1': 0 });
  expect([await standing(api), (await api.lines())[CALL].long]).toEqual([['as-wanted'], 30]);
});

test('a table that drops positions, or is for a day to come, is warned of', async () => {
  const api = await desk();
  await api.hold({ [CALL]: 30, 'ABC call 50': 900 });
  expect((await api.hold({ [CALL]: 31 })).findings).toMatchObject([
    { code: 'positions-dropped', message: expect.stringContaining('lacks 1') },
  ]);
  expect((await api.price({ XYZ: '1' }, '2027-01-15')).findings).toMatchObject([{ code: 'table-date' }]);
});
