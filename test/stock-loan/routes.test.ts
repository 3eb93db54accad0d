import { expect, test } from 'vitest';
import { Decimal } from '#libs/base/decimal';
import { intradayPositions, markTotals, rollForward } from '#libs/occ/reconcile';
import { booksOf, MEMBER, OPTIONS, read, simulate, textOf } from '../libs/occ/reconcile/simulated.js';
import { fileOf, filesOf, LEDGER, startLedger, without } from './served.js';

const sum = (items, figure) => Decimal.sum(...items.map((item) => item[figure])).toString();
const sorted = (items) => items.map((item) => JSON.stringify({ ...item, reportedOn: undefined })).sort();

function rollPath(businessDate, { accountType, subAccount, counterparty, cusip }, direction) {
  const query = new URLSearchParams({ businessDate, accountType, subAccount, counterparty, cusip, direction });
  return `${LEDGER}/roll-forward?${query}`;
}

test('marks, totals and history add up alike, and each list exports as CSV', async () => {
  const simulated = simulate({ days: 3, positions: 40, faults: [{ kind: 'price', day: 0 }] });
  const service = await startLedger();
  for (const list of ['marks', 'history', 'intraday-positions'])
    expect(await service.all(`${LEDGER}/${list}`)).toEqual([]);
  const files = without(filesOf(...simulated), fileOf(simulated[2], 'positions'));
  await service.post(`${LEDGER}/books?member=${MEMBER}`, booksOf(simulated));
  await service.receive(...files);
  const day = (await read(files)).days[1];
  const { businessDate } = day;

  const marks = await service.all(`${LEDGER}/marks`);
  expect(marks).toHaveLength(markTotals(day, OPTIONS).length);
  for (const mark of markTotals(day, OPTIONS)) expect(marks).toContainEqual({ businessDate, member: MEMBER, ...mark });
  const { members, pending, ...total } = (await service.get(`${LEDGER}/marks/total`)).body;
  expect({ members, pending, net: total.net }).toEqual({ members: [MEMBER], pending: false, net: sum(marks, 'net') });
  const loans = simulated[1].books().filter(({ direction }) => direction === 'loan');
  expect(total.loanValue).toBe(sum(loans, 'value'));

  const largest = await service.all(`${LEDGER}/marks?by=counterparty&order=size`);
  const sizes = largest.map(({ net }) => Math.abs(net));
  expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
  expect([sum(largest, 'net'), largest[0].account]).toEqual([total.net, null]);

  const { items, nextCursor } = (await service.get(`${LEDGER}/history?limit=1`)).body;
  expect(items).toEqual([{ ...total, members: 1 }]);
  expect(await service.all(`${LEDGER}/history?cursor=${nextCursor}`)).toMatchObject([
    { businessDate: simulated[0].businessDate },
  ]);
  expect((await service.days()).at(-1)).toMatchObject({ status: 'provisional', totals: null, trades: 20 });

  const lists = ['breaks', 'books', 'days', 'history', 'marks', 'intraday-positions'].map(
    (list) => `${LEDGER}/${list}?`,
  );
  for (const list of [...lists, rollPath(businessDate, day.trades[0], day.trades[0].direction)]) {
    const lines = (await service.get(`${list}&format=csv`)).text.trim().split('\n');
    expect(lines.length, list).toBe((await service.all(list)).length + 1);
    expect(lines.length, list).toBeGreaterThan(1);
  }
});

test('intraday positions, read page by page, are those of the whole book', async () => {
  const simulated = simulate({ days: 2, positions: 1800, trades: 1800, actions: 12 });
  const files = without(filesOf(...simulated), fileOf(simulated[1], 'positions'));
  const service = await startLedger();
  await service.store(...files);
  const [day, today] = (await read(files)).days;
  const whole = intradayPositions({ day, previous: { businessDate: '2026-11-20' } }, [today], OPTIONS);

  const listed = await service.all(`${LEDGER}/intraday-positions`);
  expect(sorted(listed)).toEqual(sorted(whole));
  expect(listed[0].reportedOn).toBe(day.businessDate);
  const { cusip, counterparty } = whole.find(({ adjusted }) => adjusted);
  const { items, nextCursor } = (await service.get(`${LEDGER}/intraday-positions?limit=2`)).body;
  const next = (await service.get(`${LEDGER}/intraday-positions?limit=50&cursor=${nextCursor}`)).body;
  expect([...items, ...next.items]).toEqual(listed.slice(0, 52));
  expect(await service.all(`${LEDGER}/intraday-positions?counterparty=${counterparty}`)).toEqual(
    listed.filter((position) => position.counterparty === counterparty),
  );
  const own = await service.all(`${LEDGER}/intraday-positions?cusip=${encodeURIComponent(cusip)}`);
  expect(sorted(own)).toEqual(sorted(whole.filter((position) => position.cusip === cusip)));
});

test("a position's roll-forward leads down to the XML of each message", async () => {
  const simulated = simulate({ days: 3 });
  const service = await startLedger();
  await service.store(...filesOf(...simulated));
  const [earlier, previous, day] = (await read(filesOf(...simulated))).days;
  const xml = filesOf(...simulated)
    .map(textOf)
    .join('');

  for (const position of [...day.adjustments.slice(0, 4), ...day.trades.slice(0, 4)]) {
    const direction = position.direction ?? (position.beforeLoan || position.afterLoan ? 'loan' : 'borrow');
    const steps = await service.all(rollPath(day.businessDate, position, direction));
    expect(steps).toMatchObject(
      JSON.parse(JSON.stringify(rollForward({ day, previous, earlier }, position, direction, OPTIONS))),
    );
    for (const { raw, reportId } of steps.flatMap(({ sources }) => sources)) {
      expect(raw).toContain(`RptID="${reportId}"`);
      expect(xml.includes(raw)).toBe(true);
    }
  }
  expect((await service.get(rollPath(day.businessDate, { ...day.trades[0], cusip: 'NONE' }, 'loan'))).status).toBe(404);
});

test("a key limited to one member neither sees nor touches another's ledger", async () => {
  const [day] = simulate({ days: 1, faults: [{ kind: 'message-count', day: 0 }] });
  const service = await startLedger();
  await service.receive(...day.files);
  const books = (await service.post(`${LEDGER}/books`, booksOf([day]))).body;
  const [{ id }] = await service.breaks();
  const [trade] = (await read(day.files)).days[0].trades;
  const other = await service.as('submitter', { name: 'other', members: ['00549'] });

  for (const list of ['breaks', 'books', 'days', 'history', 'marks', 'intraday-positions'])
    expect(await other.all(`${LEDGER}/${list}`), list).toEqual([]);
  expect(await other.all('/v1/exceptions')).toEqual([]);
  const events = '/v1/events?type=stock-loan-break.*,stock-loan-day.*,stock-loan-books.*,exception.*';
  expect((await other.get(events)).body.items).toEqual([]);
  const total = await other.get(`${LEDGER}/marks/total?businessDate=${day.businessDate}`);
  expect(total.body).toMatchObject({ members: [], positions: 0, net: '0' });
  const reason = { reason: 'Mine' };
  const answers = await Promise.all([
    other.get(`${LEDGER}/breaks/${id}`),
    other.post(`${LEDGER}/breaks/${id}/explain`, reason),
    other.post(`${LEDGER}/breaks/explain`, { breaks: [{ id }], ...reason }),
    other.get(`${LEDGER}/books/${books.id}`),
    other.get(`${LEDGER}/books/${books.id}/file`),
    other.post(`${LEDGER}/books/${books.id}/withdraw`, reason),
    other.get(`${LEDGER}/intraday-positions?member=${MEMBER}`),
    other.get(`${rollPath(day.businessDate, trade, trade.direction)}&member=${MEMBER}`),
  ]);
  expect(answers.map(({ status }) => status)).toEqual(Array(8).fill(404));
  expect((await other.post(`${LEDGER}/books`, booksOf([day]))).status).toBe(403);

  const own = await service.as('viewer', { members: [MEMBER] });
  const { body, text } = await own.get(`${LEDGER}/breaks/${id}`);
  expect(body).toMatchObject({ kind: 'message-count', expected: null, actual: null });
  const [ownEvents, csv] = [await own.get(events), await own.get(`${LEDGER}/breaks?format=csv`)];
  expect(ownEvents.body.items.map(({ type }) => type)).toContain('stock-loan-break.opened');
  expect(text + ownEvents.text + csv.text).not.toMatch(/counts \d|"(expected|actual)":"/);
  expect((await own.post(`${LEDGER}/breaks/${id}/explain`, reason)).status).toBe(403);
});
