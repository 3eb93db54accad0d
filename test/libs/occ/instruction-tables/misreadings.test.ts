import { describe, expect, it } from 'vitest';
import { checkTyped, tableWithResults } from '#libs/occ/instruction-tables';
import { excelDate, workbook } from '../../../support/workbook.js';
import { bytesOf } from '../../files/tabular/book.js';
import { readFile } from './tables.js';

const OPTIONS = { type: 'exercise', businessDate: '2026-12-21' };
const ROW = {
  Member: '311',
  'Acct type': 'F',
  Symbol: 'QRS',
  'C/P': 'P',
  Expiry: '2027-03-19',
  Strike: '17.5',
  Qty: '4',
};
const PUT = { symbol: 'QRS', kind: 'put', contractDate: '2027-03-19', strike: '17.5' };

const rows = (...changes) => [Object.keys(ROW), ...changes.map((change) => Object.values({ ...ROW, ...change }))];
const csv = (...changes) =>
  rows(...changes)
    .map((cells) => cells.map((cell) => `"${cell}"`))
    .join('\n');
const xlsx = (change, edits = {}) =>
  workbook([{ rows: rows(change) }], {
    edit: (parts) =>
      Object.fromEntries(
        Object.entries(parts).map(([path, xml]) => [
          path,
          Object.entries(edits).reduce((text, [old, fresh]) => text.replace(old, String(fresh)), String(xml)),
        ]),
      ),
  });

async function said(file) {
  const { findings, instructions } = await readFile(file, OPTIONS);
  return [instructions.length, ...findings.map(({ severity, code }) => `${severity} ${code}`)];
}

describe('a value that could have meant something else', () => {
  it.each([
    [{ Expiry: '31927' }, 0, 'error ambiguous-date'],
    [{ Expiry: '41627' }, 0, 'error ambiguous-date'],
    [{ Expiry: '27078' }, 0, 'error unreadable-date'],
    [{ Expiry: '2047-03-15' }, 1, 'warning distant-contract-date'],
    [{ Expiry: '2027-03-20' }, 1, 'warning closed-contract-date'],
    [{ Expiry: '2027-03-26' }, 1, 'warning closed-contract-date'],
    [{ Strike: '00017500' }, 0, 'error ambiguous-number'],
    [{ Strike: '001750' }, 0, 'error ambiguous-number'],
    [{ Strike: '17500' }, 1, 'warning doubtful-strike'],
    [{ Symbol: '1-Mar' }, 0, 'error mangled-value'],
    [{ Symbol: 'BF.B' }, 1, 'warning unusual-symbol'],
    [{ Symbol: 'BACpB' }, 1, 'warning unusual-symbol'],
    [{ Expiry: '42083' }, 1, 'warning past-contract-date'],
    [{ Member: '0' }, 1, 'warning zero-member'],
  ])('%j gives %i instruction and %s', async (change, ...verdict) => expect(await said(csv(change))).toEqual(verdict));

  it('is not suspected where it is ordinary', async () => {
    const file = csv({ Expiry: '46465' }, { Symbol: 'NDXP', Strike: '24500' }, { Strike: '00017.500' });
    expect(await said(file)).toEqual([3]);
    const old = await readFile(csv({ Expiry: '2011-03-19' }), { ...OPTIONS, businessDate: '2011-03-01' });
    expect(old.findings).toEqual([]);
  });

  it.each([
    ['a month alone', { Expiry: { ...excelDate('2027-03-01'), format: 'mmmm yyyy' } }, 'mangled-value'],
    ['a day with no year', { Expiry: { ...excelDate('2027-03-19'), format: 16 } }, 'mangled-value'],
    ['MMDDYY as a number', { Expiry: { value: 31927, format: '000000' } }, 'unreadable-date'],
    ['a strike filled with zeros', { Strike: { value: 17500, format: '00000000' } }, 'ambiguous-number'],
  ])('is refused in a workbook: %s', async (_, change, code) => {
    expect(await said(xlsx(change))).toEqual([0, `error ${code}`]);
  });

  it('is a whole date that is only shown as its month', async () => {
    expect(await said(xlsx({ Expiry: { ...excelDate('2027-03-19'), format: 17 } }))).toEqual([1]);
  });

  it('is a formula whose writer could not calculate it', async () => {
    const formula = (result) => ({ Qty: { xml: `<c><f>9-5</f><v>${result}</v></c>` } });
    const flagged = { '</sheets>': '</sheets><calcPr fullCalcOnLoad="1"/>' };
    expect(await said(xlsx(formula(0), flagged))).toEqual([0, 'error error-cell']);
    expect(await said(xlsx(formula(4), flagged))).toEqual([1, 'warning stale-formulas']);
    expect(await said(xlsx(formula(4)))).toEqual([1]);

    const zero = { Strike: { xml: '<c><f>9-5</f><v>0</v></c>' } };
    const calculated = { '</sheets>': '</sheets><calcPr calcId="191029"/>' };
    expect(await said(xlsx(zero))).toContain('warning stale-formulas');
    expect(await said(xlsx(zero, calculated))).toEqual([1, 'warning zero-strike']);
    const blank = { 'Acct type': { xml: '<c t="str"><f>""</f><v></v></c>' } };
    expect(await said(xlsx(blank, flagged))).not.toContain('error error-cell');
    expect(await said(xlsx(blank, flagged))).toContain('warning stale-formulas');
  });

  it('is only warned of where a chosen format hides the year', async () => {
    const shown = (format) => said(xlsx({ Expiry: { ...excelDate('2027-03-19'), format } }));
    expect(await shown('m/d')).toEqual([1, 'warning year-not-shown']);
    expect(await shown('dd\\-mmm')).toEqual([0, 'error mangled-value']);
  });
});

describe('a row that is struck out', () => {
  const styled = (strike) =>
    xlsx(
      { Qty: { value: 4, format: 1 } },
      { '<cellXfs>': `<fonts><font/><font>${strike}</font></fonts><cellXfs>`, '<xf numFmtId="1"': '<xf fontId="1"' },
    );

  it('is refused, by its font or by a run of its text', async () => {
    expect(await said(styled('<strike/>'))).toEqual([0, 'error struck-out-row']);
    expect(await said(styled('<strike val="0"/>'))).toEqual([1]);
    const run = xlsx({}, { '<t>QRS</t>': '<r><rPr><strike/></rPr><t>QRS</t></r>' });
    expect(await said(run)).toEqual([0, 'error struck-out-row']);
  });

  it('does not come to life in the table of results, which has no styling', async () => {
    const file = styled('<strike/>');
    const [{ findings, sheet, row }] = (await readFile(file, OPTIONS)).verdicts;
    const { content } = await tableWithResults([file], [{ sheet, row, findings }], OPTIONS);
    expect(await said(await bytesOf(content))).toEqual([0, 'error left-out-before']);
  });
});

describe("an option's symbol", () => {
  const under = (heading, symbol) => readFile(`Member,Acct type,${heading},Qty\n311,F,"${symbol}",4`, OPTIONS);

  it.each([
    'QRS   270319P00017500',
    'o:qrs270319p00017500',
    'QRS---270319P00017500',
    'QRS 20270319P00017500',
    '.QRS270319P17.5',
    '-QRS270319P17.5',
    'QRS 270319P17.5',
    'QRS_031927P17.5',
    'QRS 03/19/2027 17.50 P',
    'QRS 3/19/2027 Put $17.50',
    'QRS 19MAR27 17.5 P',
    "QRS Mar 19 '27 $17.50 Put",
    'QRS March 19, 2027 17.5 PUT',
    'QRS US 03/19/27 P17.5 Equity',
  ])('is read from %s, under either heading and in JSON', async (symbol) => {
    const json = JSON.stringify({
      type: 'exercise',
      account: { member: 311, type: 'F' },
      instrument: symbol,
      quantity: 4,
    });
    for (const read of [await under('OSI', symbol), await under('Symbol', symbol), await readFile(json, OPTIONS)])
      expect(read.instructions.map(({ instrument }) => instrument)).toEqual([PUT]);
  });

  it('keeps the digit of an adjusted root', async () => {
    for (const root of ['QRS1', 'QRS20 ', '2QRS'])
      expect((await under('OSI', `${root}270319P00017500`)).instructions[0].instrument.symbol).toBe(root.trim());
  });

  it.each([
    ['QRS20270319P00017500', 'two readings'],
    ['QRS270319P17500', 'dollars or thousandths'],
    ['.QRS270319P0017500', 'dollars or thousandths'],
    ['QRS 03/19/2027 00002500 P', 'dollars or thousandths'],
    ['BF/B 270319P00017500', 'BFB'],
    ['QRS 19/03/2027 17.5 P', 'no real date'],
  ])('is refused as %s', async (symbol, words) => {
    const json = JSON.stringify({
      type: 'exercise',
      account: { member: 311, type: 'F' },
      instrument: symbol,
      quantity: 4,
    });
    for (const read of [await under('OSI', symbol), await under('Symbol', symbol), await readFile(json, OPTIONS)])
      expect(read.findings).toMatchObject([{ severity: 'error', message: expect.stringContaining(words) }]);
  });

  it('must agree with the columns beside it', async () => {
    expect(await said(csv({ Symbol: '.QRS270319P17.5' }))).toEqual([1]);
    expect(await said(csv({ Symbol: '.QRS270319P20' }))).toEqual([0, 'error instrument-differs']);
  });
});

it('refuses each line of prose in a table of instructions with one finding', async () => {
  const file = `${csv({})}\n\nPrices are delayed, and may be wrong.\nPage 1 of 1\n`;
  expect(await said(file)).toEqual([1, 'error not-a-row', 'error not-a-row']);
});

it("reads what is typed into a form as it reads a table's cells", async () => {
  const paths = [
    'account.member',
    'account.type',
    'instrument.symbol',
    'instrument.kind',
    'instrument.contractDate',
    'instrument.strike',
    'quantity',
  ];
  for (const change of [{ Symbol: 'qrs', Expiry: '3/19/2027', Strike: '$17.50', Qty: '1,200' }, { Expiry: '31927' }]) {
    const cells = rows(change)[1];
    const typed = await checkTyped('exercise', Object.fromEntries(paths.map((path, at) => [path, cells[at]])), OPTIONS);
    const [{ instruction, findings }] = (await readFile(csv(change), OPTIONS)).verdicts;
    expect(typed).toMatchObject({ instruction, findings: findings.map(({ code, message }) => ({ code, message })) });
    expect(instruction?.instrument ?? PUT).toEqual(PUT);
  }
});
