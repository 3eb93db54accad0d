import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Calendar } from '#libs/base/calendar';
import {
  affectedDays,
  cusipsToTrace,
  intradayPositions,
  reconcileDay,
  reconcileDays,
  unmatchedReclaims,
  windowDates,
} from '#libs/occ/reconcile';
import { FAULT_KINDS } from '#simulator/stock-loan/index';
import { exceptions, OPTIONS, received, simulate, textOf } from './simulated.js';

const seeds = fc.nat();
const holds = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { numRuns });
const everyFault = FAULT_KINDS.map((kind, index) => ({ kind, day: 1 + (index % 4) }));
const heldOf = (days) =>
  days.map(({ businessDate, positions, trades }) => ({ businessDate, hasPositions: !!positions, hasTrades: !!trades }));

test('the same seed gives the same files, and another seed others', () => {
  const text = (seed) =>
    simulate({ seed })
      .flatMap((day) => day.files.map(textOf))
      .join('');
  expect(text(7)).toBe(text(7));
  expect(text(7)).not.toBe(text(8));
});

test('clean days give no break, with every action at every time and messages repeated', async () => {
  const seen = new Set();
  await holds(60, seeds, async (seed) => {
    const simulated = simulate({ seed, repeatEvery: 7 });
    for (const { action, timing } of simulated.flatMap((day) => day.actions)) seen.add(`${action} ${timing}`);
    expect(exceptions(await received(simulated))).toEqual({ breaks: [], gaps: [] });
  });
  expect(seen.size).toBe(7 * 3);
});

test.each(FAULT_KINDS)('a planted %s fault gives that break, and nothing elsewhere', (kind) =>
  holds(8, seeds, fc.integer({ min: kind === 'carry-over' ? 1 : 0, max: 3 }), async (seed, day) => {
    const simulated = simulate({ seed, days: 4, actions: 1, faults: [{ kind, day }] });
    const days = await received(simulated);
    // A position that OCC leaves out is also, rightly, missing against the books.
    const { breaks, gaps } = exceptions(
      kind === 'missing-position' ? days.map((each) => ({ ...each, books: undefined })) : days,
    );
    const [planted] = simulated[day].faults;
    expect(gaps).toEqual([]);
    expect(breaks).toMatchObject(Array(kind === 'ineligible' ? Math.max(1, breaks.length) : 1).fill(planted));
  }),
);

test('the order of the files changes nothing', async () => {
  const simulated = simulate({ positions: 60, faults: everyFault });
  const files = simulated.flatMap((day) => day.files);
  const inOrder = exceptions(await received(simulated));
  expect(new Set(inOrder.breaks.map(({ kind }) => kind))).toEqual(new Set(FAULT_KINDS));
  await holds(10, fc.shuffledSubarray(files, { minLength: files.length }), async (shuffled) => {
    expect(exceptions(await received(simulated, shuffled))).toEqual(inOrder);
  });
});

test('a lost trades or positions file is one gap and no break', () =>
  holds(25, seeds, fc.constantFrom('trades', 'positions'), fc.nat(3), async (seed, kind, index) => {
    const simulated = simulate({ seed });
    const lost = simulated[index].files.find((file) => file.kind === kind);
    const files = simulated.flatMap((day) => day.files).filter((file) => file !== lost && file.kind !== 'end-of-day');
    expect(exceptions(await received(simulated, files))).toMatchObject({
      breaks: [],
      gaps: [{ kind: `missing-${kind}`, businessDate: simulated[index].businessDate }],
    });
  }));

test('one day balanced from a narrowed window is the same as in the whole history', () =>
  holds(10, seeds, async (seed) => {
    const days = await received(simulate({ seed, positions: 60, faults: everyFault }));
    const on = (businessDate) => days.find((day) => day.businessDate === businessDate) ?? { businessDate };
    const dates = { calendar: new Calendar(), held: heldOf(days) };
    const alone = days.map((day, index) => {
      const { previous, earlier } = windowDates(day.businessDate, dates);
      const cusips = cusipsToTrace({
        day,
        previous: { ...on(previous), trades: [] },
        earlier: { ...on(earlier), positions: [] },
      });
      const traced = (items) => items?.filter(({ cusip }) => cusips.has(cusip));
      const window = {
        day,
        previous: { ...on(previous), trades: traced(on(previous).trades) },
        earlier: { ...on(earlier), positions: traced(on(earlier).positions) },
      };
      const before = days.slice(0, index).flatMap(({ trades }) => trades.filter((trade) => !trade.isReclaim));
      const ids = unmatchedReclaims(day).map(({ tradeId }) => tradeId);
      const originals = new Set(ids.filter((id) => before.some(({ tradeId }) => tradeId === id)));
      return reconcileDay(window, { ...dates, originals }, OPTIONS);
    });
    expect(alone).toEqual(reconcileDays(days, OPTIONS));
  }));

test('a day that arrives late changes only the days that it is said to affect', () =>
  holds(10, seeds, fc.nat(3), async (seed, index) => {
    const days = await received(simulate({ seed, days: 7, positions: 60, faults: everyFault }));
    const affected = affectedDays(days[index].businessDate, heldOf(days));
    const others = (given) => reconcileDays(given, OPTIONS).filter((day) => !affected.includes(day.businessDate));
    expect(affected).toHaveLength(3);
    expect(others(days.toSpliced(index, 1))).toEqual(others(days));
  }));

test("intraday positions with all the day's trades are the positions that OCC then reports", () =>
  holds(10, seeds, async (seed) => {
    const simulated = simulate({ seed, days: 3, actions: 0 });
    const [previous, day, today] = await received(simulated);
    const now = intradayPositions({ day, previous }, [{ ...today, positions: undefined }], OPTIONS).filter(
      ({ quantity }) => quantity,
    );
    const lines = (items) =>
      items.map((it) => JSON.stringify([it.account, it.counterparty, it.cusip, it.direction, it.quantity])).sort();
    expect(lines(now)).toEqual(lines(simulated[2].books()));
  }));
