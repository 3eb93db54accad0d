import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { instructionTemplate, tableWithResults } from '#libs/occ/instruction-tables';
import { clearpost } from '../../../support/command.js';
import { workbook } from '../../../support/workbook.js';
import { bytesOf } from '../../files/tabular/book.js';
import { readFile } from './tables.js';

const ROW = {
  Type: 'exercise',
  'Business date': '2026-12-21',
  Member: '123',
  'Account type': 'M',
  Symbol: 'XYZ',
  'C/P': 'C',
  Expiry: '2027-01-15',
  Strike: '30',
  Qty: '5',
};
const OSI = 'XYZ   270115C00030000';
const NO_PARTS = { Symbol: '', 'C/P': '', Expiry: '', Strike: '' };

function cells(...changes) {
  const rows = changes.map((change) => ({ ...ROW, ...change }));
  const headings = Object.keys(rows[0]).filter((heading) => rows[0][heading] !== undefined);
  return [headings, ...rows.map((row) => headings.map((heading) => row[heading]))];
}

const table = (...changes) =>
  cells(...changes)
    .map((row) => row.join(';'))
    .join('\n');

describe('a wrong or ambiguous row has one finding, under its own heading', () => {
  it.each([
    [{ Strike: '32,125' }, 'ambiguous-number', 'Strike'],
    [{ Qty: '1,500' }, 'ambiguous-number', 'Qty'],
    [{ Expiry: '15/01/2027' }, 'ambiguous-date', 'Expiry'],
    [{ Ref: '1.23E+08' }, 'mangled-value', 'Ref'],
    [{ Member: '1.23E+02' }, 'mangled-value', 'Member'],
    [{ Strike: '#N/A' }, 'error-cell', 'Strike'],
    [{ Strike: '' }, 'missing-field', 'Strike'],
    [{ Qty: '(5)' }, 'invalid-value', 'Qty'],
    [{ Qty: 'ALL' }, 'invalid-value', 'Qty'],
    [{ 'C/P': 'Future' }, 'invalid-value', 'C/P'],
    [{ Price: '2' }, 'unknown-field', 'Price'],
    [{ Type: 'Call' }, 'unknown-type', 'Type'],
    [{ Type: '' }, 'empty-cell', 'Type'],
    [{ OSI, Strike: '35' }, 'instrument-differs', 'Strike'],
    [{ OSI: 'XYZ', ...NO_PARTS }, 'not-an-osi-symbol', 'OSI'],
  ])('%j', async (change, code, path) => {
    const { findings, instructions } = await readFile(table(change));
    expect(findings).toMatchObject([{ code, path, row: 2, column: cells(change)[0].indexOf(path) + 1 }]);
    expect(instructions).toEqual([]);
  });

  it('and names its sheet in a workbook', async () => {
    const input = workbook([{ name: 'Desk 7', rows: cells({}, { Member: 123456 }) }]);
    const { code, stdout } = await clearpost(['validate', '-'], { input });
    expect([code, stdout]).toEqual([1, expect.stringContaining('sheet Desk 7, row 3, column 3: error: Member:')]);
  });
});

describe('a table of instructions', () => {
  it('is refused whole for a heading that could mean two things', async () => {
    expect(await readFile(table({ Account: 'KTZ' }))).toMatchObject({
      verdicts: [],
      findings: [{ code: 'unknown-heading', path: 'Account', row: 1 }],
    });
  });

  it('takes ALL as the quantity of a declaration', async () => {
    const [instruction] = (await readFile(table({ Type: 'DNED', Qty: 'All' }))).instructions;
    expect([instruction.type, instruction.all, instruction.quantity]).toEqual(['do-not-exercise', true, undefined]);
  });

  it('takes an OSI symbol beside columns that agree with it', async () => {
    expect((await readFile(table({ OSI }))).instructions).toEqual((await readFile(table({}))).instructions);
  });

  it('needs its type once, or in a column', async () => {
    const input = table({ Type: undefined }, { Qty: '7' });
    expect((await readFile(input)).findings).toMatchObject([
      { code: 'missing-column', message: expect.stringContaining('--type') },
    ]);
    const { stdout } = await clearpost(['validate', '-', '--type', 'exercise', '--json'], { input });
    expect(JSON.parse(stdout)).toEqual({ valid: true, counts: { exercise: 2 }, findings: [] });
    expect((await readFile(table({}), { type: 'spread' })).findings).toMatchObject([{ code: 'type-differs' }]);
  });

  it('gives each of many rows its verdict once', async () => {
    const { instructions } = await readFile(table(...Array.from({ length: 1001 }, (_, at) => ({ Qty: at + 1 }))));
    expect(instructions.map(({ quantity }) => quantity)).toEqual(Array.from({ length: 1001 }, (_, at) => at + 1));
  });

  it('is shown by a valid example', async () => {
    const { instructions, findings } = await readFile(
      readFileSync(new URL('../../../../examples/exercises.csv', import.meta.url)),
      { businessDate: '2026-12-21' },
    );
    expect([instructions.length, findings]).toEqual([3, []]);
  });
});

describe('a template', () => {
  it('is valid once filled in', async () => {
    const { stdout } = await clearpost(['template', 'exercise']);
    expect((await readFile(`${stdout}exercise,2026-12-21,,123,M,,XYZ,call,2027-01-15,30,5`)).instructions).toHaveLength(
      1,
    );
  });

  it.each(['csv', 'xlsx'])('holds no row that could be sent by mistake, as %s', async (format) => {
    expect((await readFile(await bytesOf(instructionTemplate(format, ['allocation'])))).findings).toMatchObject([
      { code: 'no-rows' },
    ]);
  });

  it('of an unknown type is a wrong call', async () => {
    expect(await clearpost(['template', 'excercise'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Did you mean exercise?'),
    });
  });
});

describe('the table that comes back with results', () => {
  /** As after a partial upload: each valid row is queued. */
  async function uploaded(file) {
    const { verdicts } = await readFile(file);
    const results = verdicts.map((verdict) => ({ ...verdict, id: verdict.instruction && `id-${verdict.row}` }));
    const { format, content } = await tableWithResults([Buffer.from(file)], results);
    return { format, bytes: await bytesOf(content) };
  }

  it('says beside each row what became of it', async () => {
    const lines = String((await uploaded(table({}, { Qty: '=A1' }))).bytes).split('\r\n');
    expect(lines[0]).toMatch(/;Qty;result$/);
    expect(lines[1]).toMatch(/;5;queued as id-2$/);
    expect(lines[2]).toMatch(/;'=A1;"refused \| Qty: .* is not a number/);
  });

  it.each([
    ['csv', table({}, { Qty: 'x' })],
    ['xlsx', workbook([{ rows: cells({}, { Qty: 'x' }) }])],
  ])('never sends a queued row again, however often it is uploaded as %s', async (format, file) => {
    const second = await uploaded((await uploaded(file)).bytes);
    expect(second.format).toBe(format);
    expect((await readFile(second.bytes)).findings).toMatchObject([
      { code: 'already-queued', row: 2 },
      { code: 'unreadable-number', row: 3 },
    ]);
  });
});
