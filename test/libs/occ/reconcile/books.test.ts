import { describe, expect, it } from 'vitest';
import { attachBooks, mistypedCusips, readBooks, reconcileDays, stockLoanSettings } from '#libs/occ/reconcile';

const POSITION = {
  ...{ reportId: '1', accountType: 'F', subAccount: '', counterparty: '0722', cusip: '037833100' },
  ...{ startLoan: 700, startBorrow: 0, endLoan: 700, endBorrow: 0 },
  ...{ priorPrice: '40', price: '40', startValue: '28000', endValue: '28000', mark: '0' },
};

const read = (...lines) =>
  readBooks([Buffer.from(['Member,Account type,Contra,Side,CUSIP,Shares,Value', ...lines].join('\n'))]);
const line = (cusip, shares = 700, value = '28000') => `311,F,722,loan,${cusip},${shares},${value}`;
const codes = ({ findings }) => findings.map(({ severity, code }) => `${severity} ${code}`);

function balanced({ lines }) {
  const attached = attachBooks([{ businessDate: '2026-03-03', positions: [POSITION] }], lines, '00311');
  return { ...attached, ...reconcileDays(attached.days, { ...stockLoanSettings.parse({}), member: '00311' })[0] };
}

describe("the firm's books", () => {
  it('get back the zeros of a CUSIP only if its check digit then fits', async () => {
    expect((await read(line('37833100'))).lines).toMatchObject([{ cusip: '037833100' }]);
    expect((await read(line('03783310'))).findings).toMatchObject([{ severity: 'error', path: 'CUSIP', row: 2 }]);
  });

  it('may have a wrong check digit, unless it is a slip for a CUSIP that OCC has', async () => {
    const books = await read(line('037833101'), line('037833101'));
    expect(codes(books)).toEqual(['warning books-doubtful-cusip']);
    const against = (...atOcc) => mistypedCusips(books.doubtfulCusips, new Set(atOcc));
    expect([against('594918104'), against('037833100', '037833101')]).toEqual([[], []]);
    expect(against('037833100')).toMatchObject([{ severity: 'error', row: 2, column: 5 }]);
  });

  it('add up values whatever their signs', async () => {
    const day = balanced(await read(line('037833100', 400, '16000'), line('037833100', 300, '(12000)')));
    expect(day).toMatchObject({
      status: 'balanced',
      notChecked: ['carry-over', 'message-count', 'eligibility', 'prices'],
    });
  });

  it('say what was not compared or not read', async () => {
    const books = await read(
      line('037833100', 700, ''),
      '722,F,311,borrow,037833100,700,1',
      '',
      'For internal use only',
    );
    expect(codes(books)).toEqual(['warning books-without-values', 'warning text-after-table']);
    expect([codes(balanced(books)), balanced(books).notChecked.at(-1)]).toEqual([
      ['warning books-of-others'],
      'book-values',
    ]);
  });

  it('take no damaged last line for a footer', async () => {
    for (const last of ['"311, F, 722, loan, 594918104, 5, 100"', '311;F;722;Stock loan;594918104;5;100'])
      expect(codes(await read(line('037833100'), last))).toContain('error empty-cell');
    const footer = '"Printed December 18, 2026, for 1,200 accounts, page 1"';
    expect(codes(await read(line('037833100'), footer))).toEqual(['warning text-after-table']);
  });

  it('may have a title in angle brackets', async () => {
    const file = `<Internal use only>\nAccount type,Contra,Side,CUSIP,Shares,Value\nF,722,loan,037833100,700,1`;
    expect(await readBooks([Buffer.from(file)])).toMatchObject({ lines: [{ quantity: 700 }], findings: [] });
  });

  it('take no prose between their lines for a footer', async () => {
    expect(codes(await read('Loans to other members', line('037833100')))).toEqual(['error not-a-row']);
  });
});
