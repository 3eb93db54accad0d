import { type Finding, FindingList, InputError, quoted } from '#libs/base/findings';
import { type Column, openRecords, type Row } from '#libs/files/tabular';
import type { ByteSource } from '#libs/files/text';
import { findings } from './codes.js';
import { type BookEntry, dtccNumber } from './day.js';

/** Without a member or a date, a line is for whichever is being balanced. */
export interface BookLine extends BookEntry {
  member?: string;
  businessDate?: string;
}

export interface Books {
  /** Not to be used if any finding is an error. */
  lines: BookLine[];
  findings: Finding[];
}

const COLUMNS = [
  { key: 'businessDate', kind: 'date', names: ['date', 'as of', 'as of date', 'position date'] },
  { key: 'account.member', kind: 'id', width: 5, names: ['member', 'clearing member', 'member number'] },
  {
    key: 'account.type',
    kind: 'choice',
    required: true,
    choices: { C: ['customer'], F: ['firm'], M: ['market maker'] },
  },
  { key: 'account.subAccount', kind: 'id', names: ['sub-account', 'sub'] },
  {
    key: 'counterparty',
    kind: 'id',
    width: 4,
    required: true,
    names: ['contra', 'contra party', 'contra DTCC number'],
  },
  { key: 'cusip', kind: 'id', width: 9, required: true },
  {
    key: 'direction',
    kind: 'choice',
    required: true,
    names: ['side', 'loan/borrow', 'borrow/loan'],
    choices: { loan: ['L', 'lend', 'lent'], borrow: ['B', 'borrowed'] },
  },
  { key: 'quantity', kind: 'integer', required: true, names: ['qty', 'shares'] },
  { key: 'value', kind: 'decimal', names: ['contract value', 'amount'] },
] as const satisfies Column[];

type Key = (typeof COLUMNS)[number]['key'];

const SHAPES: [Key, RegExp, fix: string][] = [
  ['account.member', /^\d{5}$/, 'Give a member number of up to five digits.'],
  ['account.subAccount', /^[ -~]{1,15}$/, 'Give up to 15 plain characters.'],
  ['counterparty', /^\d{1,8}$/, "Give the other firm's DTCC number."],
  ['cusip', /^[\dA-Z*@#]{9}$/i, 'Give a CUSIP of nine characters.'],
  ['quantity', /^\d{1,15}$/, 'Give the number of shares without a sign: the direction tells a loan from a borrow.'],
];

const MOST_LINES = 1_000_000;

const tooLong = () =>
  findings.error(
    'books-too-long',
    '',
    `The books have more than ${MOST_LINES} lines. Give one line a position, or one day a file.`,
  );

/** The firm's own positions, from JSON, JSON Lines, CSV or xlsx, told apart by content. */
export async function readBooks(source: ByteSource): Promise<Books> {
  const lines: BookLine[] = [];
  const found = new FindingList();
  try {
    // A firm's position report has many columns of its own.
    const records = await openRecords(source, COLUMNS, { unknownColumns: 'warning' });
    found.add(records.warnings);
    for await (const row of records.rows()) {
      if (lines.length === MOST_LINES) throw new InputError(tooLong());
      const faults = [...row.findings, ...misshapen(row)];
      if (faults.length) found.add(faults);
      else lines.push(lineOf(row));
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    found.add(error.findings);
  }
  return { lines, findings: found.list() };
}

function misshapen(row: Row<Key>): Finding[] {
  return SHAPES.flatMap(([key, shape, fix]) => {
    const value = row.values[key];
    if (value === undefined || shape.test(value)) return [];
    const { path, place } = row.locate(key);
    return findings.error('books-invalid-field', path, `${quoted(value)} cannot be used. ${fix}`, place);
  });
}

const lineOf = ({ values }: Row<Key>): BookLine => ({
  businessDate: values.businessDate,
  member: values['account.member'],
  accountType: values['account.type']!,
  subAccount: values['account.subAccount']?.toUpperCase() ?? '',
  counterparty: dtccNumber(values.counterparty!),
  cusip: values.cusip!.toUpperCase(),
  direction: values.direction === 'loan' ? 'loan' : 'borrow',
  quantity: Number(values.quantity),
  value: values.value,
});
