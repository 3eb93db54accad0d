import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { addDays, Calendar, chicagoDate, chicagoInstant, isIsoDate } from '#libs/base/calendar';

const calendar = new Calendar();
const anyDate = fc.integer({ min: 0, max: 30_000 }).map((days) => addDays('2000-01-01', days));

const holidaysOf = (year) =>
  Array.from({ length: 365 }, (_, day) => addDays(`${year}-01-01`, day))
    .filter((date) => calendar.whyClosed(date)?.endsWith('holiday'))
    .map((date) => date.slice(5))
    .join(' ');

describe('business days', () => {
  test.each([
    [2021, '01-01 01-18 02-15 04-02 05-31 07-05 09-06 11-25 12-24'],
    [2022, '01-17 02-21 04-15 05-30 06-20 07-04 09-05 11-24 12-26'],
    [2023, '01-02 01-16 02-20 04-07 05-29 06-19 07-04 09-04 11-23 12-25'],
    [2026, '01-01 01-19 02-16 04-03 05-25 06-19 07-03 09-07 11-26 12-25'],
    [2027, '01-01 01-18 02-15 03-26 05-31 06-18 07-05 09-06 11-25 12-24'],
  ])('the holidays of %i fall on their observed days', (year, days) => {
    expect(holidaysOf(year)).toBe(days);
  });

  test.each(['2008-03-21', '2011-04-22', '2024-03-29', '2038-04-23', '2049-04-16', '2076-04-17'])(
    '%s is Good Friday',
    (date) => expect(calendar.whyClosed(date)).toBe('the Good Friday holiday'),
  );

  test('a firm adds open and closed days, and each closure has its reason', () => {
    const own = new Calendar({ openDays: ['2026-04-03'], closedDays: ['2026-04-06'] });
    expect(['03', '04', '05', '06'].map((day) => own.whyClosed(`2026-04-${day}`))).toEqual([
      undefined,
      'a Saturday',
      'a Sunday',
      'listed as a closed day',
    ]);
    expect(own.next('2026-04-03')).toBe('2026-04-07');
    expect(own.previous('2026-04-07')).toBe('2026-04-03');
  });

  test('a day that is misspelt, or both open and closed, is refused', () => {
    expect(() => new Calendar({ closedDays: ['2026-4-6'] })).toThrow('YYYY-MM-DD');
    expect(() => new Calendar({ openDays: ['2026-04-06'], closedDays: ['2026-04-06'] })).toThrow('both');
    expect(() => calendar.next('2026-02-30')).toThrow('not a date');
  });

  test('only real days written in full are dates', () => {
    const texts = ['2028-02-29', '2026-02-29', '2026-04-31', '2026-13-01', '2026-01-00', '20260101', '2026-01-01\n'];
    expect(texts.filter(isIsoDate)).toEqual(['2028-02-29']);
  });
});

describe.each(['UTC', 'Pacific/Kiritimati', 'America/Los_Angeles', 'Europe/London'])('on a host in %s', (zone) => {
  beforeEach(() => void vi.stubEnv('TZ', zone));
  afterEach(() => void vi.unstubAllEnvs().useRealTimers());

  test('the business date turns at midnight in Chicago and skips closed days', () => {
    expect(calendar.businessDate(new Date('2026-12-25T05:59:59.999Z'))).toBe('2026-12-24');
    expect(calendar.businessDate(new Date('2026-12-25T06:00:00Z'))).toBe('2026-12-28');
  });

  test.each([
    ['2026-03-07', '18:30', '2026-03-08T00:30Z'],
    ['2026-03-08', '02:30', '2026-03-08T08:30Z'],
    ['2026-03-08', '18:30', '2026-03-08T23:30Z'],
    ['2026-11-01', '01:30', '2026-11-01T06:30Z'],
    ['2026-11-01', '18:30', '2026-11-02T00:30Z'],
  ])('%s %s in Chicago is %s, in summer as in winter', (date, time, instant) => {
    for (const today of ['2026-01-15', '2026-07-15']) {
      vi.setSystemTime(today);
      expect(chicagoInstant(date, time)).toEqual(new Date(instant));
    }
  });

  test('every day runs from its own midnight to the next, however long it is', () => {
    const check = (date) => {
      const [start, end] = [date, addDays(date, 1)].map((day) => chicagoInstant(day, '00:00').getTime());
      const seen = [start - 1, start, end - 1, end].map((time) => chicagoDate(new Date(time)));
      expect(seen).toEqual([addDays(date, -1), date, date, addDays(date, 1)]);
    };
    fc.assert(fc.property(anyDate, check), { examples: [['2026-03-08'], ['2026-11-01']] });
  });
});

test('a cut-off that is no time of day is refused', () => {
  for (const time of ['24:00', '9:30', '18:60', '']) expect(() => chicagoInstant('2026-12-21', time)).toThrow('HH:mm');
});

test('steps past the first and the last date that an input may have', () => {
  expect([calendar.previous('1000-01-01'), calendar.next('2999-12-31')]).toEqual(['0999-12-31', '3000-01-02']);
});
