import { isCusip } from '#libs/base/cusip';
import { type Finding, type Place, quoted } from '#libs/base/findings';
import { findings } from './codes.js';

/** A CUSIP in the books with a wrong check digit, where it first stands. OCC's own guide has one, so it may be right. */
export interface DoubtfulCusip {
  cusip: string;
  path: string;
  place: Place;
}

/** A spreadsheet drops the zeros in front. An export may drop the check digit, and zeros would then make another CUSIP. */
export function withLeadingZeros(written: string): string {
  const cusip = written.toUpperCase();
  const padded = /^\d+(\.0+)?$/.test(cusip) ? cusip.replace(/\..*/, '').padStart(9, '0') : cusip;
  return isCusip(padded) ? padded : cusip;
}

export const doubtfulCusip = ({ cusip, path, place }: DoubtfulCusip): Finding =>
  findings.warning(
    'books-doubtful-cusip',
    path,
    `${quoted(cusip)} has the wrong check digit. Check that OCC has it so.`,
    place,
  );

const isSlipFor = (cusip: string, other: string) => [...cusip].filter((one, at) => one !== other[at]).length <= 2;

/** Those that are plainly slips for a CUSIP of OCC's. Each would make two false breaks. */
export function mistypedCusips(doubtful: readonly DoubtfulCusip[], atOcc: ReadonlySet<string>): Finding[] {
  const known = [...atOcc].sort();
  return doubtful.flatMap(({ cusip, path, place }) => {
    const meant = atOcc.has(cusip) ? undefined : known.find((other) => isSlipFor(cusip, other));
    if (!meant) return [];
    const message = `${quoted(cusip)} is no CUSIP, and OCC has a position in ${meant}. Correct it, so that the books can be compared.`;
    return findings.error('books-invalid-field', path, message, place);
  });
}
