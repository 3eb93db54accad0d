import { isUtf8 } from 'node:buffer';
import { InputError, quoted } from '#libs/base/findings';
import { findings } from './codes.js';

const MARKS = { efbbbf: 'utf-8', fffe0000: 'utf-32', '0000feff': 'utf-32', fffe: 'utf-16le', feff: 'utf-16be' };
const DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)["']/;

/** The encoding that a file's first bytes make certain, if they do. */
export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = Object.entries(MARKS).find(([mark]) => start.startsWith(mark))?.[1];
  const label = marked ?? unmarkedUtf16(head) ?? declaredEncoding(head);
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    const message = `The encoding ${quoted(label)} cannot be read. Save the file as UTF-8.`;
    throw new InputError(findings.error('unsupported-encoding', '', message, { line: 1, column: 1 }));
  }
}

/** In UTF-16 every ASCII character has a zero byte, always on the same side. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = (side: number) => head.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const [first, second] = [zeros(0), zeros(1)];
  if (Math.abs(first - second) <= head.length / 8) return undefined;
  return first > second ? 'utf-16be' : 'utf-16le';
}

/** Editors keep a declaration of UTF-8, UTF-16 or ASCII whatever they save as, so for these the bytes decide. */
function declaredEncoding(head: Buffer): string | undefined {
  const label = DECLARATION.exec(head.toString('latin1'))?.[1];
  return label && !/^(utf-?(8|16.*)|unicode|(us-)?ascii)$/i.test(label) ? label : undefined;
}

export const LONGEST_CHARACTER = 4;

/** Decides by the first character outside ASCII: Windows-1252 text hardly ever happens to be valid UTF-8. */
export function guessedEncoding(fromFirstHighByte: Uint8Array): string {
  const isCharacter = (length: number) => isUtf8(fromFirstHighByte.subarray(0, length));
  return [2, 3, LONGEST_CHARACTER].some(isCharacter) ? 'utf-8' : 'windows-1252';
}

/** What a guess of Windows-1252 must not hold: its five unassigned bytes, or UTF-8's accents and punctuation. */
export const NOT_WINDOWS_1252 = /[\x80-\x9f]|Ã[\xa1-\xbf]|â€/;
