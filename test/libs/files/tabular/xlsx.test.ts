import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { excelDate, workbook } from '../../../support/workbook.js';
import { read } from './book.js';

const SHEET = 'xl/worksheets/sheet1.xml';
const ROWS = [
  ['member', 'quantity'],
  [123, 5],
  [456, 6],
];

async function cell(key, content, options = {}) {
  const { values, codes } = await read(
    workbook(
      [
        {
          rows: [
            ['member', key],
            [1, content],
          ],
        },
      ],
      options,
    ),
  );
  return codes[0] ?? values[0][key];
}

describe('a cell of a workbook', () => {
  it.each([
    ['a price with binary noise', 'price', 30.1, '30.1'],
    ['a sum with binary noise', 'price', 0.1 + 0.2, '0.3'],
    ['a tiny price', 'price', { value: '1E-7', format: 0 }, '0.0000001'],
    ['a price shown rounded', 'price', { value: 32.125, format: '[Red]"US dollars "#,##0.00' }, '32.125'],
    ['a number typed as text', 'quantity', '1,500', '1500'],
    ['an id formatted 000000000', 'cusip', { value: 37833100, format: '000000000' }, '037833100'],
    ['a date', 'trade.date', excelDate('2027-01-15'), '2027-01-15'],
    ['a day-first format, which hides nothing', 'trade.date', { value: 46402.75, format: 'dd/mm/yyyy' }, '2027-01-15'],
    ['yyyymmdd as a number', 'trade.date', 20270115, '2027-01-15'],
    ['an ISO date cell', 'trade.date', { xml: '<c t="d"><v>2027-01-15T00:00:00</v></c>' }, '2027-01-15'],
    ['a calculated formula', 'quantity', { xml: '<c><f>2*3</f><v>6</v></c>' }, '6'],
    ['a formula that gives nothing', 'note', { xml: '<c t="str"><f>""</f><v></v></c>' }, undefined],
    [
      'rich inline text',
      'note',
      { xml: '<c t="inlineStr"><is><r><t>A&amp;</t></r><r><t>&#66;_x0043_</t></r><rPh><t>x</t></rPh></is></c>' },
      'A&BC',
    ],
    ['a formula never calculated', 'quantity', { xml: '<c><f>2*3</f><v/></c>' }, 'error-cell'],
    ['an error', 'note', { xml: '<c t="e"><v>#REF!</v></c>' }, 'error-cell'],
    ['a CUSIP taken for a power of ten', 'cusip', { value: '1.2345E+112', format: 0 }, 'mangled-value'],
    ['a small CUSIP taken for one', 'cusip', { value: 3783300, format: 11 }, 'mangled-value'],
    ['an id of more than 15 digits', 'cusip', 1234567890123456, 'mangled-value'],
    ['a symbol taken for a date', 'cusip', excelDate('2027-03-01'), 'mangled-value'],
    ['a price taken for a date', 'price', excelDate('2027-05-30'), 'mangled-value'],
    ['a percentage', 'price', { value: 0.05, format: 9 }, 'ambiguous-number'],
    ['half a contract', 'quantity', 2.5, 'unreadable-number'],
    ['a date in 1900', 'trade.date', { value: 15, format: 14 }, 'unreadable-date'],
  ])('%s', async (_, key, content, expected) => {
    expect(await cell(key, content)).toBe(expected);
  });

  it('counts days from 1904 where the workbook does', async () => {
    const system = { date1904: true };
    expect(await cell('trade.date', excelDate('2027-01-15', system), system)).toBe('2027-01-15');
  });
});

describe('a workbook', () => {
  it('is read from every visible sheet with headings, and says which it left out', async () => {
    const { values, findings } = await read(
      workbook([
        { name: 'Notes', rows: [['Send by five']] },
        { name: 'A', rows: ROWS },
        { name: 'Old', rows: ROWS, state: 'veryHidden' },
        { name: 'Blank', rows: [] },
        { name: 'B', rows: [['Title'], [], ['Qty', 'Member'], ['x', 789]] },
      ]),
    );
    expect(values.map(({ member }) => member)).toEqual(['00123', '00456', '00789']);
    expect(findings).toMatchObject([
      { severity: 'warning', code: 'sheet-skipped', sheet: 'Notes' },
      { severity: 'warning', code: 'sheet-skipped', sheet: 'Old' },
      { code: 'unreadable-number', sheet: 'B', row: 4, column: 1, path: 'Qty' },
    ]);
  });

  it('doubts the real dates in a column where day-first ones stayed text', async () => {
    const rows = [
      ['member', 'trade.date'],
      [1, excelDate('2027-02-03')],
      [1, excelDate('2027-02-13')],
      [1, '15/03/2027'],
    ];
    expect((await read(workbook([{ rows }]))).findings).toMatchObject([
      { code: 'ambiguous-date', row: 2 },
      { code: 'ambiguous-date', row: 4 },
    ]);
  });

  it('refuses a row that a filter hides', async () => {
    const { findings } = await read(workbook([{ rows: ROWS, hiddenRows: [3] }]));
    expect(findings).toMatchObject([{ severity: 'error', code: 'hidden-row', row: 3 }]);
  });

  it('refuses a row that a merged cell reaches into, but not a merged title', async () => {
    const after = '<mergeCells><mergeCell ref="A1:B1"/><mergeCell ref="B3:B4"/></mergeCells>';
    const { findings } = await read(workbook([{ rows: [['Title'], ...ROWS.slice(0, 2), [456], [789, 1]], after }]));
    expect(findings).toMatchObject([{ code: 'merged-rows', row: 4 }]);
  });

  it('may have prefixed elements and no cell references', async () => {
    const edit = (parts) => ({ ...parts, [SHEET]: parts[SHEET].replace(/ r="\w+"/g, '').replace(/<(\/?)/g, '<$1x:') });
    expect(await read(workbook([{ rows: ROWS }], { edit }))).toEqual(await read(workbook([{ rows: ROWS }])));
  });

  it.each([
    ['is cut short', (xml) => xml.slice(0, -30), 'damaged-workbook'],
    ['has a row twice', (xml) => xml.replace('<row r="3"', '<row r="2"'), 'damaged-workbook'],
    ['is nested without end', () => '<a>'.repeat(100_000), 'table-too-large'],
    ['has an endless text', () => `<t>${'x'.repeat(3_000_000)}</t>`, 'table-too-large'],
    ['has a cell far to the right', (xml) => xml.replace('B3', 'XFD3'), 'table-too-large'],
  ])('is refused if a sheet %s', async (_, change, code) => {
    const edit = (parts) => ({ ...parts, [SHEET]: change(parts[SHEET]) });
    expect(await read(workbook([{ rows: ROWS }], { edit }))).toMatchObject({ values: [], codes: [code] });
  });

  it.each([
    ['claims to unpack past the limit', 24, 2 ** 31, 'table-too-large'],
    ['unpacks to more than it claims', 24, 10, 'damaged-workbook'],
    ['fails its checksum', 16, 1, 'damaged-workbook'],
  ])('is refused before any row if a part %s', async (_, field, value, code) => {
    const file = workbook([{ rows: ROWS }]);
    const directoryEntry = file.lastIndexOf(SHEET) - 46;
    file.writeUInt32LE(value, directoryEntry + field);
    expect(await read(file)).toMatchObject({ values: [], codes: [code] });
  });

  it('is told from another zip file, and from half of one', async () => {
    expect((await read(Buffer.from(zipSync({ 'a.csv': Buffer.from('x') })))).codes).toEqual(['not-a-table']);
    expect((await read(workbook([{ rows: ROWS }]).subarray(0, 500))).codes).toEqual(['damaged-workbook']);
  });
});
