import { canonicalDecimal } from '#libs/base/decimal';
import { refuse, type Habits, type Reading, type Refusal } from './reading.js';

const LONGEST = 100;
const SCIENTIFIC = /^[-+]?\d(?:[.,]\d+)?E[-+]\d+$/i;
const DOLLARS = /^(?:US\$|USD|\$)\s*|\s*(?:USD|\$)$/i;
const SPACED_THOUSANDS = /^[1-9]\d{0,2}(?:[\s'’]\d{3})+(?:[.,]\d+)?$/;
const WITH_POINT = /^(?:\d*|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?$/;
const WITH_COMMA = /^(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d+)?$/;

export const isScientific = (text: string): boolean => SCIENTIFIC.test(text);

function unsigned(text: string): { sign: string; figure: string } {
  const bare = text.replace(DOLLARS, '');
  const negative = /^\((.*)\)$|^[-−](.*)$|^(.*)-$/.exec(bare);
  const figure = negative ? (negative[1] ?? negative[2] ?? negative[3] ?? '') : bare.replace(/^\+/, '');
  return { sign: negative ? '-' : '', figure: figure.trim().replace(DOLLARS, '') };
}

/** The number that `text` is if the decimal mark is a point, and if it is a comma. */
function readings(text: string): { point?: string; comma?: string } {
  if (text.length > LONGEST) return {};
  const { sign, figure } = unsigned(text);
  const digits = SPACED_THOUSANDS.test(figure) ? figure.replace(/[\s'’]/g, '') : figure;
  return {
    point: WITH_POINT.test(digits) ? canonicalDecimal(sign + digits.replaceAll(',', '')) : undefined,
    comma: WITH_COMMA.test(digits) ? canonicalDecimal(sign + digits.replaceAll('.', '').replace(',', '.')) : undefined,
  };
}

export function noteDecimalMark(text: string, habits: Habits): void {
  const { point, comma } = readings(text);
  if (point && !comma) habits.decimalPoint = true;
  if (comma && !point) habits.decimalComma = true;
}

export const wholeIf = (whole: boolean, value: string): string | Refusal =>
  whole && value.includes('.') ? refuse('unreadable-number', 'has a fraction. Give a whole number.') : value;

/** A number as people type it and spreadsheets show it. */
export function readNumber(text: string, whole: boolean, delimiter: string | undefined): Reading {
  if (/^(?:0|[1-9]\d*)$/.test(text) && text.length <= LONGEST) return text;
  if (isScientific(text))
    return refuse('mangled-value', 'is in scientific notation, which drops digits. Write the number in full.');

  const { point, comma } = readings(text);
  if (point && comma && point !== comma) {
    const ambiguous = refuse(
      'ambiguous-number',
      `can be read as ${point} or as ${comma}. Leave out thousands separators, and write other than three decimals.`,
    );
    return (habits) => {
      const mark = decimalMark(habits, delimiter);
      const value = mark && { point, comma }[mark];
      const asFraction = text.includes(mark === 'point' ? '.' : ',');
      // A quantity of 1.000 and a strike of 32.125 among decimal commas may both be slips, by a factor of 1,000.
      const doubtful = whole ? asFraction : mark === 'comma' && !asFraction;
      return value && !doubtful ? value : ambiguous;
    };
  }
  if (!point && comma && delimiter === ',')
    return refuse('ambiguous-number', `has a decimal comma in a comma-separated file. If ${comma} is meant, write so.`);
  const value = point ?? comma;
  return value ? wholeIf(whole, value) : refuse('unreadable-number', 'is not a number. Write it like 1500 or 30.50.');
}

function decimalMark({ decimalPoint, decimalComma }: Habits, delimiter?: string): 'point' | 'comma' | undefined {
  if (decimalComma) return decimalPoint || delimiter === ',' ? undefined : 'comma';
  return decimalPoint || delimiter !== ';' ? 'point' : undefined;
}
