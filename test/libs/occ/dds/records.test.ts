import { describe, expect, it } from 'vitest';
import { membersOf } from '#libs/occ/dds';
import {
  ADJUSTMENT,
  ADJUSTMENT_ACCEPTED,
  ELIGIBLE,
  END_OF_DAY,
  entry,
  EXERCISE_REJECT,
  GIVE_UP,
  POSITION,
  PRICE,
  record,
  TRADE,
} from './messages.js';

const businessDate = '2026-03-03';
const security = { symbol: 'AAPL', cusip: '037833100', product: 'equity' };
const holder = {
  account: { member: '00311', type: 'C', subAccount: 'DSK' },
  dtccNumber: '0311',
  clearingGroup: 'OCC',
  contraDtccNumber: '0722',
};
const put = { symbol: 'XYZ', kind: 'put', contractDate: '2027-01-15', strike: '30.5' };

describe('stock-loan records', () => {
  it('reads every field of a new loan', async () => {
    expect(await record(TRADE)).toEqual({
      type: 'stock-loan-trade',
      businessDate,
      reportId: '0071',
      tradeId: '0900',
      tradeDate: '2026-03-02',
      transactionTime: '2026-03-03T15:04:05Z',
      reclaim: false,
      tradeType: 'regular',
      security,
      market: 'OOTC',
      quantity: 700,
      price: '41.5',
      settlementValue: '29050',
      lender: {
        effect: 'open',
        account: { member: '00311', type: 'F', subAccount: 'DSK' },
        dtccNumber: '0311',
        clearingGroup: 'OCC',
        executingBroker: 'BRK',
        customerAccount: 'C-17',
        tradeReference: 'REF 1',
      },
      borrower: { effect: 'open', account: { member: '00722', type: 'C' }, dtccNumber: '0722', clearingGroup: 'OCC' },
    });
  });

  it('reads a reclaimed return, with a grouped amount and a Chicago time', async () => {
    const xml = TRADE.replace('TransTyp="0"', 'TransTyp="1"')
      .replaceAll('PosEfct="O"', 'PosEfct="C"')
      .replace('29050.00', '29,050')
      .replace('15:04:05', '19:04:05.250-06:00');
    expect(await record(xml)).toMatchObject({
      reclaim: true,
      lender: { effect: 'close' },
      settlementValue: '29050',
      transactionTime: '2026-03-04T01:04:05.25Z',
    });
  });

  it('reads every field of a position', async () => {
    expect(await record(POSITION)).toEqual({
      type: 'stock-loan-position',
      businessDate,
      reportId: '0071',
      requestType: 'positions',
      ...holder,
      security,
      currency: 'USD',
      price: '41',
      priorPrice: '42',
      startOfDay: { loanQuantity: 700, borrowQuantity: 0, contractValue: '29400' },
      endOfDay: { loanQuantity: 700, borrowQuantity: 0, contractValue: '28700' },
      markToMarket: '-700',
    });
  });

  it('tells the old security from the new by status, not by order', async () => {
    expect(await record(ADJUSTMENT)).toEqual({
      type: 'stock-loan-adjustment',
      businessDate,
      reportId: '5',
      requestType: 'positions',
      settlementSession: 'EOD',
      ...holder,
      cause: 'corporate-action',
      before: {
        loanQuantity: 0,
        borrowQuantity: 700,
        security: { ...security, activationDate: '2020-01-02' },
        price: '42',
      },
      after: { loanQuantity: 0, borrowQuantity: 2100, security: { symbol: 'MSFT', cusip: '594918104' }, price: '14' },
    });
  });

  it('takes a manual adjustment as the last word after a corporate action, and warns', async () => {
    expect(await entry(ADJUSTMENT.replace('<Instrmt', '<Qty Typ="PA" Short="2000"/>$&'))).toMatchObject({
      record: {
        cause: 'manual',
        after: { loanQuantity: 0, borrowQuantity: 2000 },
        afterCorporateAction: { borrowQuantity: 2100 },
      },
      warnings: [{ code: 'dds-adjusted-twice' }],
    });
  });

  it('reads eligible securities and their prices', async () => {
    expect(await record(ELIGIBLE)).toEqual({
      type: 'eligible-security',
      businessDate,
      reportId: '6',
      security,
      programs: ['collateral'],
    });
    expect(await record(PRICE)).toEqual({
      type: 'security-price',
      businessDate,
      reportId: '7',
      security: { ...security, description: 'A & B' },
      closingPrice: '40.1',
      currency: 'USD',
      priceDate: '2026-03-02',
    });
  });

  it("tells stock loan's end of day from another transmission's", async () => {
    expect(await record(END_OF_DAY)).toMatchObject({
      type: 'end-of-day',
      businessDate,
      stockLoan: true,
      messagesSent: 12,
    });
    expect(await record(END_OF_DAY.replace('Stock Loan', 'Equity'))).toMatchObject({ stockLoan: false });
  });
});

describe('acknowledgements', () => {
  it('reads a rejected exercise with its reason and what it echoes', async () => {
    expect(await record(EXERCISE_REJECT)).toEqual({
      type: 'position-maintenance-report',
      businessDate,
      reportId: '8',
      reason: 'Position too small',
      codes: { Stat: '2', TxnTyp: '1', Actn: '1' },
      account: { member: '00311', type: 'M', subAccount: 'DSK' },
      instrument: put,
      quantities: [{ type: 'EX', long: 40 }],
    });
  });

  it('still reads a reject that echoes an impossible instrument', async () => {
    const reject = await record(EXERCISE_REJECT.replace('20270115', '20271315'));
    expect(reject).toMatchObject({ instrument: undefined, codes: { Stat: '2' } });
    expect(reject.unknown).toContainEqual({ path: 'Instrmt/@MMY', value: '20271315' });
  });

  it("gives a position adjustment's unnamed side the same member", async () => {
    expect(await record(ADJUSTMENT_ACCEPTED)).toMatchObject({
      type: 'trade-capture-report',
      codes: { RptTyp: '2', MtchStat: '0', TrdSubTyp: '1' },
      instrument: put,
      quantity: 40,
      sides: [
        { side: 'sell', effect: 'close', account: { member: '00311', type: 'F' } },
        { role: 'executing', side: 'buy', effect: 'open', account: { member: '00311', type: 'M' }, text: 'Fix' },
      ],
    });
  });

  it('reads a give-up with the id, member and quantity that a claim needs', async () => {
    expect(await record(GIVE_UP)).toEqual({
      type: 'allocation-report',
      businessDate,
      reportId: '10',
      allocationId: 'G-55',
      codes: { Stat: '3' },
      quantity: 40,
      price: '18.25',
      instrument: { symbol: 'VX', kind: 'future', contractDate: '2026-03-18' },
      originator: { side: 'buy', effect: 'open', account: { member: '00722', type: 'C' } },
      receivers: [{ account: { member: '00311', type: 'F' }, fees: [{ amount: '2.5', codes: { Typ: '7' } }] }],
    });
  });
});

it.each([
  ['a trade', TRADE, ['00311', '00722']],
  ["a position, without its contra's DTCC number", POSITION, ['00311']],
  ['an adjustment within one firm', ADJUSTMENT_ACCEPTED, ['00311']],
  ['a give-up', GIVE_UP, ['00722', '00311']],
  ['a price', PRICE, []],
  ['an unknown message', '<CollRpt><Pty ID="311" R="4"/><Pty ID="99" R="24"/></CollRpt>', ['00311']],
])('lists the members named by %s', async (_, xml, members) => {
  expect(membersOf(await record(xml))).toEqual(members);
});
