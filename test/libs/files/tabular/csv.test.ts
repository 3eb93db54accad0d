import { describe, expect, it } from 'vitest';
import { read } from './book.js';

const CLEAN = 'member,quantity,price,trade.date,note\n00123,1500,30.5,2027-01-15,café\n00456,7,0.25,2027-02-03,\n';
const VALUES = [
  { member: '00123', quantity: '1500', price: '30.5', 'trade.date': '2027-01-15', note: 'café' },
  { member: '00456', quantity: '7', price: '0.25', 'trade.date': '2027-02-03' },
];

/** One column's values, or the codes that refuse them. */
async function column(key, cells, delimiter = ',') {
  const lines = [`member${delimiter}${key}`, ...cells.map((cell) => `1${delimiter}"${cell}"`)];
  const { values, findings } = await read(lines.join('\n'));
  return values.map((row, index) => row[key] ?? findings.find((finding) => finding.row === index + 2).code);
}

describe('a CSV file, however it was saved', () => {
  it.each(
    Object.entries({
      'as it is': CLEAN,
      'with a byte-order mark': `\ufeff${CLEAN}`,
      'in UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'in Windows-1252': Buffer.from(CLEAN, 'latin1'),
      'with CR line ends': CLEAN.replaceAll('\n', '\r'),
      'with mixed line ends and Ctrl-Z': `${CLEAN.replace('\n', '\r\n')}\x1a`,
      'with tabs and empty cells at the start': CLEAN.replaceAll(',', '\t').replace(/^(?=.)/gm, '\t\t'),
      'with pipes': CLEAN.replaceAll(',', '|'),
      'with semicolons and decimal commas': CLEAN.replaceAll(',', ';').replace(/(\d)\.(\d)/g, '$1,$2'),
      'with a sep= line': `sep=;\r\n${CLEAN.replaceAll(',', ';')}`,
      'under titles': `[Confidential] The 5" book; Q1\nMember,00123\n\n,,,,\n${CLEAN}`,
      'with empty rows': CLEAN.replaceAll('\n', '\n\n,,,,\n  \n'),
      'with stray and non-breaking spaces': CLEAN.replaceAll(',', '\u00a0 , \u200b'),
      'with spaces around quotes': CLEAN.replace('1500', ' "1,500" '),
      'with everyday headings': CLEAN.replace(/.*/, 'CLEARING_MEMBER,Qty.,Price ($),"Trade\nDate",Note'),
      'with the headings on each page': CLEAN.replace('00456', 'member,quantity,price,trade.date,note\n00456'),
      'without empty cells at the end': CLEAN.replace(',\n', '\n'),
      'with a comma after each row': CLEAN.replace(/(?<=^0.*)\n/gm, ',\n'),
      'with ids protected or stripped of zeros': CLEAN.replace('00123', '="00123"').replace('00456', '456.0'),
      'a byte at a time': [...Buffer.from(CLEAN)].map((byte) => Buffer.of(byte)),
    }),
  )('reads the same %s', async (_, file) => {
    expect(await read(file)).toMatchObject({ values: VALUES, findings: [] });
  });

  it('names the row as a spreadsheet numbers it, and the line as an editor does', async () => {
    const { findings } = await read('Title\r\n\r\nmember,note,Qty\r\n1,"two\r\nlines",5\r\n\r\n1,,many\r\n');
    expect(findings).toMatchObject([{ code: 'unreadable-number', path: 'Qty', row: 6, line: 7, column: 3 }]);
  });
});

describe('numbers', () => {
  it('reads them as people write them', async () => {
    const written = ['$30.50', '1,500', '1,234,567.80', '(12.5)', '-$3', '4-', '1 500', '.5', '007', '32.125', 'USD 9'];
    const read = ['30.5', '1500', '1234567.8', '-12.5', '-3', '-4', '1500', '0.5', '7', '32.125', '9'];
    expect(await column('price', written)).toEqual(read);
  });

  it('refuses what is no number', async () => {
    const written = ['1,50,0', '5%', '€5', '1.2.3', '-', '3 4', '--5', 'NaN', '0x10'];
    expect(await column('price', written)).toEqual(written.map(() => 'unreadable-number'));
    expect(await column('quantity', ['2.5', '2.0'])).toEqual(['unreadable-number', '2']);
  });

  it('does not guess at 1,500 or 1.500 in a semicolon file', async () => {
    expect(await column('price', ['1,500', '1.500'], ';')).toEqual(['ambiguous-number', 'ambiguous-number']);
    expect(await column('price', ['1,500', '2,5', '2.5'], ';')).toEqual(['ambiguous-number', '2.5', '2.5']);
  });

  it('lets a later row settle the decimal mark', async () => {
    expect(await column('price', ['32,125', '1.234,5'], ';')).toEqual(['32.125', '1234.5']);
    expect(await column('price', ['1,500', '30.50'], ';')).toEqual(['1500', '30.5']);
    expect((await read('member;quantity;price\n1;1.500;30,5')).values[0].quantity).toBe('1500');
  });

  it('never takes a thousand for one, or a strike for a thousand times itself', async () => {
    expect(await column('quantity', ['1.000'])).toEqual(['ambiguous-number']);
    expect((await read('member;quantity;price\n1;1,000;30,5')).codes).toEqual(['ambiguous-number']);
    expect(await column('price', ['32.125', '30,5'], ';')).toEqual(['ambiguous-number', '30.5']);
  });

  it('refuses a decimal comma in a comma-separated file, and what it puts in doubt', async () => {
    expect(await column('price', ['1,500', '30,50'])).toEqual(['ambiguous-number', 'ambiguous-number']);
  });

  it('refuses what a spreadsheet has rounded, but not a CUSIP with an E in it', async () => {
    expect(await column('cusip', ['1.23E+08', '1,23E+08', '12345E108'])).toEqual([
      'mangled-value',
      'mangled-value',
      '12345E108',
    ]);
    expect(await column('quantity', ['1.5E+06', '#N/A', '#####'])).toEqual([
      'mangled-value',
      'error-cell',
      'error-cell',
    ]);
  });
});

describe('dates', () => {
  it('reads them as people and spreadsheets write them', async () => {
    const written = [
      '2027-01-15',
      '20270115',
      '2027/1/15',
      '1/15/2027',
      '01/15/27',
      '01-15-2027',
      '15-Jan-2027',
      '15-JAN-27',
    ];
    written.push(
      '15Jan2027',
      'January 15, 2027',
      'Fri, Jan 15th 2027',
      '46402',
      '1/15/2027 12:00:00 AM',
      '2027-01-15T00:00:00Z',
    );
    expect(await column('trade.date', written)).toEqual(written.map(() => '2027-01-15'));
    expect(await column('trade.date', ['2/3/2027'])).toEqual(['2027-02-03']);
  });

  it('refuses days that do not exist, and parts of dates', async () => {
    const written = ['2027-02-29', '13/13/2027', 'Jan-27', '270115', '2027-01', '15', '15-Jxn-2027', '0027-01-15'];
    expect(await column('trade.date', written)).toEqual(written.map(() => 'unreadable-date'));
  });

  it('condemns the rows before the one that shows a column to be day-first', async () => {
    const { values, findings } = await read(
      `member,trade.date\n${'1,02/03/2027\n'.repeat(9000)}1,03/03/2027\n1,15/03/2027`,
    );
    expect(values.flatMap((row) => row['trade.date'] ?? [])).toEqual(['2027-03-03']);
    expect(findings[0]).toMatchObject({ code: 'ambiguous-date', row: 2, column: 2, path: 'trade.date' });
    expect(findings[0].message).toContain('2027-02-03 or 2027-03-02, since "15/03/2027" in row 9003');
  });

  it('does not take a European table to be month-first', async () => {
    expect((await read('member;price;trade.date\n1;30,5;02/03/2027')).codes).toEqual(['ambiguous-date']);
    const written = ['02.03.2027', '01-02-27', '2027-01-15T23:30:00-06:00'];
    expect(await column('trade.date', written)).toEqual(written.map(() => 'ambiguous-date'));
  });
});

describe('headings and rows', () => {
  it('reports every wrong heading at once, and reads no row', async () => {
    const { values, findings } = await read('Quantty,Qty,quantity,price\n1,2,3,4');
    expect(values).toEqual([]);
    expect(findings).toMatchObject([
      { code: 'unknown-heading', row: 1, column: 1, message: expect.stringContaining('Did you mean "quantity"?') },
      { code: 'repeated-heading', column: 3 },
      { code: 'missing-column', path: 'member' },
    ]);
  });

  it('passes over unknown columns with a warning, if asked to', async () => {
    expect(await read('member,desk,Qty\n1,7,5', { unknownColumns: 'warning' })).toMatchObject({
      values: [{ member: '00001', quantity: '5' }],
      findings: [{ severity: 'warning', code: 'unknown-heading' }],
    });
  });

  it.each([
    ['an empty file', '', 'no-headings'],
    ['a table without headings', '00123,5\n', 'no-headings'],
    ['data sorted above the headings', '00123,5,1.5\nmember,quantity,price\n1,2,3', 'row-above-headings'],
    ['an unquoted 1,500', 'member,quantity\n1,1,500', 'ragged-row'],
    ['an unquoted 1,500 that slips into an empty last column', 'member,quantity,note\n1,1,500,', 'ragged-row'],
    ['a value under no heading', 'member,,quantity\n1,x,5', 'ragged-row'],
    ['a required cell left empty', 'member,quantity\n,5', 'empty-cell'],
    ['a choice that is none', 'member,side\n1,lend', 'unknown-choice'],
    ['an old .xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'not-a-table'],
    ['a PDF', '%PDF-1.7', 'not-a-table'],
    ['a row of a million commas', `member,quantity\n${','.repeat(1_300_000)}`, 'table-too-large'],
  ])('refuses %s', async (_, file, code) => {
    expect((await read(file)).codes).toEqual([code]);
  });

  it('names the row whose quotation mark is never closed', async () => {
    const { findings } = await read('member,note\n1,a\n2,"b\n3,c\n');
    expect(findings).toMatchObject([{ code: 'unclosed-quote', row: 3, line: 3 }]);
  });

  it('stops taking an endless file at the limit', async () => {
    const chunk = Buffer.from('1,2\n'.repeat(2 ** 18));
    function* endless() {
      for (;;) yield chunk;
    }
    expect((await read(endless())).codes).toEqual(['table-too-large']);
  });
});

describe('records as JSON', () => {
  const first = '{"member":123,"quantity":1500,"price":30.50,"trade":{"date":"2027-01-15"},"note":"café"}';
  const second = '{"member":"00456","quantity":7.000,"price":"0.25","trade":{"date":"2027-02-03"},"note":null}';

  it.each([`[${first},\n${second}]`, `${first}\r\n${second}\r\n`])('reads the same as the table', async (json) => {
    expect(await read(json)).toMatchObject({ values: VALUES, findings: [] });
    expect((await read(Buffer.from(`\ufeff${json}`, 'utf16le'))).values).toEqual(VALUES);
  });

  it('keeps every digit of a number', async () => {
    expect((await read('{"member":1,"price":12345678901234567.891}')).values[0].price).toBe('12345678901234567.891');
  });

  it('names the record and the line of a wrong value', async () => {
    const { findings } = await read('[\n{"member":1},\n\n{"member":1,"side":"x"}]');
    expect(findings).toEqual([expect.objectContaining({ code: 'unknown-choice', path: 'side', row: 2, line: 4 })]);
  });

  it.each([
    ['[]', []],
    [`[${first}`, ['malformed-records']],
    ['[1, 2]', ['malformed-records']],
    ['{"member":1,"member":2}', ['malformed-records']],
    ['{"member":1,"__proto__":{"x":1}}', ['unknown-heading']],
    ['{"a":'.repeat(100_000), ['table-too-large']],
  ])('gives the right findings for odd JSON (%#)', async (json, codes) => {
    expect((await read(json)).codes).toEqual(codes);
  });
});
