import { isCusip } from '#libs/base/cusip';
import { counted, type Finding, FindingList, InputError, quoted } from '#libs/base/findings';
import { type Column, openRecords, type Row } from '#libs/files/tabular';
import type { ByteSource } from '#libs/files/text';
import { type DoubtfulCusip, doubtfulCusip, withLeadingZeros } from './book-cusips.js';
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
  /** For `mistypedCusips`, once OCC's positions are at hand. */
  doubtfulCusips: DoubtfulCusip[];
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
  { key: 'cusip', kind: 'id', required: true },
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
  ['cusip', /^[\dA-Z*@#]{9}$/i, 'Give all nine characters of the CUSIP, with its leading zeros and its check digit.'],
  ['quantity', /^\d{1,15}$/, 'Give the number of shares without a sign: the direction tells a loan from a borrow.'],
];

const MOST_LINES = 1_000_000;
const MOST_DOUBTFUL_CUSIPS = 1000;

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
  const doubtful = new Map<string, DoubtfulCusip>();
  try {
    // A firm's position report has many columns of its own.
    const records = await openRecords(source, COLUMNS, { unknownColumns: 'warning' });
    for await (const row of records.rows()) {
      if (lines.length === MOST_LINES) throw new InputError(tooLong());
      const cusip = (row.values.cusip &&= withLeadingZeros(row.values.cusip));
      const faults = [...row.findings, ...misshapen(row)];
      if (faults.length) found.add(faults);
      else lines.push(lineOf(row));
      if (cusip?.length === 9 && !isCusip(cusip) && !doubtful.has(cusip) && doubtful.size < MOST_DOUBTFUL_CUSIPS)
        doubtful.set(cusip, { cusip, ...row.locate('cusip') });
    }
    found.add([...records.warnings, ...[...doubtful.values()].map(doubtfulCusip), ...withoutValues(lines)]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    found.add(error.findings);
  }
  return { lines, findings: found.list(), doubtfulCusips: [...doubtful.values()] };
}

function withoutValues(lines: BookLine[]): Finding[] {
  const count = lines.filter(({ value }) => value === undefined).length;
  const message =
    count === lines.length
      ? 'No line has a value, so values are not compared: only shares are. If a column holds them, head it "value".'
      : `Values are not compared for ${counted(count, 'line')} with none, nor for the other lines of their positions.`;
  return count ? [findings.warning('books-without-values', 'value', message)] : [];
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
  cusip: values.cusip!,
  direction: values.direction === 'loan' ? 'loan' : 'borrow',
  quantity: Number(values.quantity),
  value: values.value,
});
