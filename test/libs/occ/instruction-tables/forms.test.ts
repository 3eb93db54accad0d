import { stringify } from 'csv-stringify/sync';
import { describe, expect, it } from 'vitest';
import { fieldColumns, writeInstructionTable } from '#libs/occ/instruction-tables';
import { formatOsi, INSTRUCTION_TYPES, TYPE_DESCRIPTORS, writeBatch } from '#libs/occ/instructions';
import { clearpost } from '../../../support/command.js';
import { canonical, sample } from '../../../support/instructions.js';
import { excelDate, workbook } from '../../../support/workbook.js';
import { bytesOf } from '../../files/tabular/book.js';
import { readFile } from './tables.js';

const CHANGES = { exercise: { quantity: 1500 }, spread: { remarks: 'Renée; "urgent"' } };
const INSTRUCTIONS = INSTRUCTION_TYPES.map((type) => canonical(sample(type, CHANGES[type])));
const FIXML = writeBatch(INSTRUCTIONS);
const COLUMNS = [{ key: 'type', names: ['Type'] }, ...fieldColumns(INSTRUCTION_TYPES)];

/** The 13 instructions as rows. `written` says how a kind of column, or one column, is written. */
function rows(written = {}, { instructions = INSTRUCTIONS, columns = COLUMNS } = {}) {
  const cell = (instruction, { key, kind, width }) => {
    const value = key.split('.').reduce((within, name) => within?.[name], instruction);
    return value === undefined ? '' : (written[key] ?? written[width ? 'member' : kind] ?? String)(value);
  };
  return [
    columns.map(written.heading ?? (({ key }) => key)),
    ...instructions.map((each) => columns.map((column) => cell(each, column))),
  ];
}

const csv = (written = {}, options = {}) => stringify(rows(written), options);
const dated = (form) => ({ date: (date) => form(...date.split('-')) });
const monthName = (month) => 'JanFebMarAprMayJunJulAugSepOctNovDec'.slice(month * 3 - 3, month * 3);
const asExcelStores = (system = {}) => ({
  member: Number,
  integer: Number,
  decimal: Number,
  date: (date) => excelDate(date, system),
});
const jsonLines = INSTRUCTIONS.map((instruction) => JSON.stringify(instruction)).join('\n');

function withOsiSymbols() {
  const [headings, ...body] = rows();
  const symbols = INSTRUCTIONS.map(({ instrument }) => (instrument && formatOsi(instrument)) ?? '');
  const cleared = (cells) => cells.map((cell, at) => (headings[at].startsWith('instrument.') ? '' : cell));
  return stringify([
    [...headings, 'instrument'],
    ...body.map((cells, at) => [...(symbols[at] ? cleared(cells) : cells), symbols[at]]),
  ]);
}

const FORMS = {
  'plain CSV': csv(),
  'UTF-8 with a byte-order mark': `\ufeff${csv()}`,
  'UTF-16 with tabs': Buffer.from(`\ufeff${csv({}, { delimiter: '\t' })}`, 'utf16le'),
  'big-endian UTF-16': Buffer.from(`\ufeff${csv()}`, 'utf16le').swap16(),
  'Windows-1252': Buffer.from(csv(), 'latin1'),
  'JSON Lines in Windows-1252': Buffer.from(jsonLines, 'latin1'),
  'FIXML in UTF-16': Buffer.from(`\ufeff${FIXML}`, 'utf16le'),
  'CRLF line ends': csv({}, { record_delimiter: '\r\n' }),
  'CR line ends': csv({}, { record_delimiter: '\r' }),
  pipes: csv({}, { delimiter: '|' }),
  'semicolons and decimal commas': csv({ decimal: (value) => value.replace('.', ',') }, { delimiter: ';' }),
  'titles and empty rows': `[Internal] Instructions\nDesk 7,December\n\n${csv({}, { record_delimiter: '\n,,,\n\n' })}`,
  'stray spaces': stringify(rows().map((cells) => cells.map((cell) => ` ${cell}\u00a0`))),
  'headings by label, in capitals': csv({ heading: ({ names }) => names[0].toUpperCase().replaceAll(' ', '_') }),
  'everyday headings': csv({ heading: ({ names }) => names.at(-1) }),
  'choices as initials and titles': csv({
    type: (type) => TYPE_DESCRIPTORS[type].title,
    'instrument.kind': (kind) => kind[0].toUpperCase(),
    side: (side) => side[0],
    positionEffect: (effect) => effect.toUpperCase(),
    choice: (yes) => (yes ? 'Yes' : 'n'),
  }),
  'members without zeros': csv({ member: Number }),
  'thousands and dollars': csv({
    integer: (value) => value.toLocaleString('en-US'),
    decimal: (value) => `$${value}${value.includes('.') ? '0' : '.00'}`,
  }),
  yyyymmdd: csv(dated((y, m, d) => y + m + d)),
  'm/d/yy': csv(dated((y, m, d) => `${+m}/${+d}/${y.slice(2)}`)),
  'd-Mon-yyyy': csv(dated((y, m, d) => `${+d}-${monthName(m)}-${y}`)),
  "Excel's day numbers": csv({ date: (date) => excelDate(date).value }),
  'OSI symbols': withOsiSymbols(),
  'xlsx, all text': workbook([{ rows: rows() }]),
  'xlsx with numbers and dates': workbook([{ rows: [['Title'], [], ...rows(asExcelStores())] }]),
  'xlsx with dates from 1904': workbook([{ rows: rows(asExcelStores({ date1904: true })) }], { date1904: true }),
  'xlsx with a sheet for each type': workbook(
    INSTRUCTIONS.map((each) => ({
      name: each.type,
      rows: rows({}, { instructions: [each], columns: [COLUMNS[0], ...fieldColumns([each.type])] }),
    })),
  ),
  'our own CSV': await bytesOf(writeInstructionTable('csv', INSTRUCTION_TYPES, INSTRUCTIONS)),
  'our own xlsx': await bytesOf(writeInstructionTable('xlsx', INSTRUCTION_TYPES, INSTRUCTIONS)),
};

describe('one set of all 13 types builds the same FIXML', () => {
  it.each(Object.entries(FORMS))('from %s', async (_, file) => {
    const { instructions, findings } = await readFile(file);
    expect(findings).toEqual([]);
    expect(writeBatch(instructions)).toBe(FIXML);
  });

  it('and parse prints it as JSON', async () => {
    const { stdout } = await clearpost(['parse', '-'], { input: FORMS['our own xlsx'] });
    expect(stdout).toBe(`${jsonLines}\n`);
  });

  it('through the command', async () => {
    expect(await clearpost(['build', '-'], { input: FORMS['xlsx with numbers and dates'] })).toMatchObject({
      code: 0,
      stdout: FIXML,
    });
  });
});

it('no heading stands for two fields', () => {
  const bare = (name) => name.toLowerCase().replace(/\W/g, '');
  const headings = COLUMNS.flatMap(({ key, names }) => [...new Set([key, ...names].map(bare))]);
  expect(headings.filter((heading, at) => headings.indexOf(heading) !== at)).toEqual([]);
});

it('a field is the same kind of column in every type that has it', () => {
  for (const { key, kind } of INSTRUCTION_TYPES.flatMap((type) => fieldColumns([type])))
    expect(COLUMNS.find((column) => column.key === key).kind).toBe(kind);
});
