import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { csvLine, openTable, writeTable } from '#libs/files/tabular';
import { excelDate, workbook } from '../../../support/workbook.js';
import { bytesOf, COLUMNS, read } from './book.js';

describe('an export', () => {
  it('keeps text from becoming a formula, and negative numbers as numbers', () => {
    expect(csvLine(['=1+1', '+1', '-A1', '@x', ' =1', '-12.5', -3, null, 'a;=b', 'a"b'])).toBe(
      `'=1+1,'+1,'-A1,'@x,' =1,-12.5,-3,,"a;=b","a""b"\r\n`,
    );
  });

  it('has numbers, dates and text in xlsx, and no formula', async () => {
    const row = { member: '00123', price: '-12.5', 'trade.date': '2027-01-15', note: '=1+1' };
    const sheet = strFromU8(unzipSync(await bytesOf(writeTable('xlsx', COLUMNS, [row])))['xl/worksheets/sheet1.xml']);
    expect(sheet).toMatch(/>00123<\/t>.*<v>-12.5<\/v>.*<v>46402<\/v>.*t="inlineStr"><is><t [^>]*>=1\+1</);
    expect(sheet).not.toContain('<f');
  });

  it.each(['csv', 'xlsx'])('reads back the same from %s', async (format) => {
    const pieces = fc.constantFrom(...`=+-@'",;|\t\n\r <&é😀\x01a1`, '_x0041_', '="1"');
    const note = fc.string({ unit: pieces, minLength: 1 }).filter((text) => text === text.trim());
    const price = fc.stringMatching(/^-?[1-9]\d{0,17}(\.\d{0,8}[1-9])?$/);
    const row = fc.record({ member: fc.constant('00042'), price, note });
    await fc.assert(
      fc.asyncProperty(fc.array(row, { maxLength: 8 }), async (rows) => {
        expect(await read(await bytesOf(writeTable(format, COLUMNS, rows)))).toEqual({
          values: rows,
          findings: [],
          codes: [],
        });
      }),
      { numRuns: 60 },
    );
  });

  it.each(['csv', 'xlsx'])('fails as %s when its rows do', async (format) => {
    function* rows() {
      yield { member: '00001' };
      throw new Error('connection lost');
    }
    await expect(bytesOf(writeTable(format, COLUMNS, rows()))).rejects.toThrow('connection lost');
  });
});

describe("the user's own table with a column added", () => {
  const noted = async (file, text = 'row') =>
    bytesOf(
      (await openTable([Buffer.from(file)], COLUMNS)).withColumn('Note', ({ row }) =>
        row > 3 ? `${text} ${row}` : undefined,
      ),
    );

  it('keeps its delimiter, titles, row numbers and spellings', async () => {
    expect(String(await noted('Book\n\nMember;Price\n123;30,50\n=1+1\n'))).toBe(
      `\ufeffBook\r\n\r\nMember;Price;Note\r\n123;"30,50";row 4\r\n'=1+1;;row 5\r\n`,
    );
  });

  it('has the column once, however often it goes round', async () => {
    expect(String(await noted(await noted('Book\n\nMember,Qty\n1,2\n'), 'again'))).toContain(
      'Member,Qty,Note\r\n1,2,again 4\r\n',
    );
  });

  it('stays a workbook, in which a bad cell is still bad', async () => {
    const rows = [
      ['Book'],
      [],
      ['member', 'trade.date', 'price'],
      [123, excelDate('2027-01-15'), 30.1],
      [1, '', { value: 0.05, format: 9 }],
    ];
    expect(await read(await noted(workbook([{ name: 'A &amp; B', rows }])))).toMatchObject({
      values: [{ member: '00123', 'trade.date': '2027-01-15', price: '30.1', note: 'row 4' }, { note: 'row 5' }],
      findings: [{ sheet: 'A & B', row: 5, path: 'price' }],
    });
  });
});
