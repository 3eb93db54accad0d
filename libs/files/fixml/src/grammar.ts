// The productions of XML 1.0 that framing needs, as sources of regular expressions.

export const SPACE = '[ \\t\\r\\n]';

const NAME_START =
  ':A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';

/** Needs the `u` flag. */
export const NAME = `[${NAME_START}][${NAME_START}\\-.0-9\\xB7\\u0300-\\u036F\\u203F\\u2040]*`;

// eslint-disable-next-line no-control-regex -- these are the characters that XML forbids
export const FORBIDDEN_CHARACTER = /[\0-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/;

/** In text known to be well-formed: a comment, an instruction, CDATA (its text is group 1), or a tag (group 2). */
export const MARKUP = /<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[([^]*?)\]\]>|(<(?:[^"'>]+|"[^"]*"|'[^']*')*>)/g;

/** In a tag known to be well-formed: the space before an attribute, its name, and its value with the quotes. */
export const ATTRIBUTE = /(?<![ \t\r\n])([ \t\r\n]+)([^ \t\r\n=]+)[ \t\r\n]*=[ \t\r\n]*("[^"]*"|'[^']*')/g;

export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1) || name;
}

export const REFERENCE = '&(amp|lt|gt|quot|apos|#[0-9]+|#x[0-9a-fA-F]+);';
const NAMED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The character that the inside of a reference stands for, unless XML forbids it. */
export function referenced(word: string): string | undefined {
  if (word[0] !== '#') return NAMED[word];
  const code = Number(`0${word.slice(1)}`);
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return undefined;
  const character = String.fromCodePoint(code);
  return FORBIDDEN_CHARACTER.test(character) ? undefined : character;
}
