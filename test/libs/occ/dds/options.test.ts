import { describe, expect, it } from 'vitest';
import { identify, membersOf } from '#libs/occ/dds';
import { ASSIGNMENT, ELIGIBLE, entry, OPTION_POSITION, PRODUCT, record, SERIES_LIST } from './messages.js';

const businessDate = '2026-03-03';
const account = { member: '00311', type: 'M', subAccount: 'DSK' };
const instrument = { symbol: 'XYZ', kind: 'call', contractDate: '2027-01-15', strike: '30.5' };
const listed = { activationDate: '2026-01-05', inactivationDate: '2027-01-15' };
const asUpdate = (xml) => xml.replace(/\b(SecDef|SecList)\b/g, '$1Upd');

describe('positions and assignments', () => {
  it("reads a day's closing position", async () => {
    expect(await record(OPTION_POSITION)).toMatchObject({
      type: 'position',
      businessDate,
      reportId: '11',
      account,
      instrument,
      expirationDate: '2027-01-15',
      long: 40,
      short: 7,
      startOfDay: { long: 50, short: 9 },
      spread: 5,
      exercised: 10,
      assigned: 2,
    });
    const future = OPTION_POSITION.replace('OCASPS', 'FFICSX').replace('Long="40" ', '');
    expect(await record(future)).toMatchObject({
      instrument: { kind: 'future', strike: undefined },
      long: 0,
      short: 7,
    });
  });

  it.each([
    ['settlement activity', 'ReqTyp="0"', 'ReqTyp="4"'],
    ['an intraday session', 'ReqTyp="0"', '$& SetSesID="ITD"'],
    ['an intraday quantity', 'FIN', 'ITD'],
    ["another clearing house's position", 'ID="OCC"', 'ID="CME"'],
  ])('does not take %s for one', async (_, old, fresh) => {
    expect(await entry(OPTION_POSITION.replace(old, fresh))).toMatchObject({ record: { type: 'other' }, warnings: [] });
  });

  it.each(['Short="2"', 'Long="2"', 'Long="2" Short="0"'])('reads an assignment of %s', async (quantity) => {
    expect(await record(ASSIGNMENT.replace('Short="2"', quantity))).toMatchObject({
      type: 'assignment',
      businessDate,
      account,
      instrument,
      quantity: 2,
      underlyingPrice: '31.2',
      method: 'R',
    });
  });
});

describe('products and series', () => {
  it('reads an adjusted contract with its deliverable', async () => {
    expect(await record(PRODUCT)).toEqual({
      type: 'product',
      businessDate,
      reportId: '12',
      isUpdate: false,
      symbol: 'XYZ1',
      multiplier: '100',
      strikeMultiplier: '1',
      style: 'american',
      settlement: 'physical',
      isStandard: false,
      settlesOnOpen: false,
      ...listed,
      deliverable: [{ symbol: 'XYZ', quantity: '150' }, { cash: '12.5' }],
    });
  });

  it.each([
    ['OPEICS', { kind: 'put', style: 'european', settlement: 'cash', isStandard: true }],
    ['FFICSX', { kind: 'future', style: undefined, settlement: 'cash', isStandard: true }],
    ['OCXXXX', { kind: 'call', style: undefined, settlement: undefined, isStandard: undefined }],
  ])('takes from the CFI %s only what it says', async (cfi, terms) => {
    expect(await record(PRODUCT.replace('OXASPN', cfi))).toMatchObject(terms);
  });

  it('tells dollars from the fund with their symbol', async () => {
    const cashAs = async (part) => (await record(PRODUCT.replace('CashAmt="12.50"', part))).deliverable[1];
    expect(await cashAs('Qty="12.50"')).toEqual({ cash: '12.5' });
    expect(await cashAs('CFI="EXXXXX" Qty="100"')).toEqual({ symbol: 'USD', quantity: '100' });
  });

  it('reads a list of series', async () => {
    expect(await record(SERIES_LIST)).toEqual({
      type: 'series-list',
      businessDate,
      reportId: '13',
      isUpdate: false,
      series: [
        { ...instrument, expirationDate: '2027-01-15', ...listed },
        { symbol: 'VX', kind: 'future', contractDate: '2026-03-18', expirationDate: '2026-03-18' },
      ],
    });
  });

  it('reads what an update removes, and of a change the new terms', async () => {
    const update = asUpdate(PRODUCT);
    expect(await record(update.replace('CFI', 'Status="2" $&'))).toMatchObject({ isUpdate: true, removed: true });
    expect(await record(update.replace('RptID', 'UpdActn="D" $&'))).toMatchObject({ removed: true });
    const before = '<Instrmt Sym="XYZ" CFI="OXASPS" Status="2"/><Undly Sym="XYZ" Qty="100" Status="2"/>';
    expect(await record(update.replace('<Instrmt', `${before}$& Status="1"`))).toMatchObject({
      symbol: 'XYZ1',
      removed: undefined,
      deliverable: [{ quantity: '150' }, { cash: '12.5' }],
    });
    const { series } = await record(asUpdate(SERIES_LIST).replace('Sym="VX"', '$& Status="2"'));
    expect(series.map(({ removed }) => removed)).toEqual([undefined, true]);
    expect((await record(asUpdate(ELIGIBLE))).type).toBe('other');
  });
});

describe('a report of options that does not read as its type', () => {
  it.each([
    ['ReqTyp="0"', '', '@ReqTyp', OPTION_POSITION],
    ['ReqTyp="0"', '$& SetSesID="X"', '@SetSesID', OPTION_POSITION],
    ['Long="40"', 'Long="4.5"', 'Qty[2]/@Long', OPTION_POSITION],
    ['StrkPx="30.50"', '', 'Instrmt/@StrkPx', OPTION_POSITION],
    ['Qty="150"', 'Qty="many"', 'Undly[1]/@Qty', PRODUCT],
    ['20260318', '202603', 'SecL[2]/Instrmt/@MMY', SERIES_LIST],
    ['Typ="AS"', 'Typ="TOT"', 'AsgnRpt', ASSIGNMENT],
  ])('is kept whole with a warning when %s becomes %s', async (sound, faulty, path, xml) => {
    expect(await entry(xml.replace(sound, faulty))).toMatchObject({
      record: { type: 'other', businessDate, element: { name: /\w+/.exec(xml)[0] } },
      warnings: [{ severity: 'warning', code: 'dds-kept-as-other', path, line: 1 }],
    });
  });
});

describe('whose and which', () => {
  const key = async (xml) => identify(await record(xml)).key;

  it('names the holder, and nobody for a product or series', async () => {
    const records = await Promise.all([OPTION_POSITION, ASSIGNMENT, PRODUCT, SERIES_LIST].map(record));
    expect(records.map(membersOf)).toEqual([['00311'], ['00311'], [], []]);
    expect(records.map((each) => identify(each).key)).toEqual(['11', '14', '12', '13']);
  });

  it('lets no update replace a whole definition with the same id', async () => {
    for (const xml of [PRODUCT, SERIES_LIST]) expect(await key(asUpdate(xml))).not.toBe(await key(xml));
  });

  it('knows a position with no id by its account and series', async () => {
    const bare = OPTION_POSITION.replace('RptID="11"', '');
    expect(await key(bare.replace('Long="40"', 'Long="41"'))).toBe(await key(bare));
    for (const [old, fresh] of [
      ['DSK', 'TWO'],
      ['30.50', '31'],
      ['OCASPS', 'OPASPS'],
    ])
      expect(await key(bare.replace(old, fresh))).not.toBe(await key(bare));
  });
});
