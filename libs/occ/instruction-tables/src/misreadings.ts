import type { Refusal } from '#libs/files/tabular';

const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)';
const A_DATE = new RegExp(String.raw`^(?:\d\d?-${MONTH}(?:-\d+)?|${MONTH}-\d+|\d+([-/])\d+\1\d+)$`, 'i');

/** A spreadsheet turns the adjusted root MAR1 into the first of March. */
export function symbolTurnedDate(text: string): Refusal | undefined {
  const reason = 'is a symbol that a spreadsheet took for a date. Format the column as text and enter it again.';
  return A_DATE.test(text) ? { code: 'mangled-value', reason } : undefined;
}

/** Fixed-width records fill a number with zeros and leave its point out. */
export function impliedDecimals(text: string): Refusal | undefined {
  if (!/^(?=0+[1-9])\d{6,20}$/.test(text)) return undefined;
  const reason =
    text.length === 8
      ? `can be ${Number(text)}, or ${Number(text) / 1000} in OSI's thousandths. Write dollars, with a decimal point.`
      : 'is filled with zeros, so its last digits may be decimals. Write dollars, with a decimal point.';
  return { code: 'ambiguous-number', reason };
}
