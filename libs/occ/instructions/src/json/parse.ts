import jsonc, { type JSONPath, type Node, type ParseError } from 'jsonc-parser';
import { Decimal } from '#libs/base/decimal';
import { InputError, quoted, type Finding } from '#libs/base/findings';
import { Cursor } from '#libs/files/text';
import { clipped } from '../check/wording.js';
import { findings } from '../codes.js';
import { MAX_JSON_DEPTH, MAX_JSON_LENGTH, MAX_UNKNOWN_FIELDS } from '../limits.js';

/** One JSON value as written, and where in its file it begins. */
export interface JsonText {
  text: string;
  line: number;
  column: number;
}

/** Only a number with 16 digits or an exponent can be changed by reading it. */
const MAY_BE_INEXACT = /\d[\d.]{15}|\d[eE]/;

const EXPECTED: Record<string, string> = {
  PropertyNameExpected: 'Expected a key in double quotes, with no comma after the last',
  ValueExpected: 'Expected a value',
  ColonExpected: 'Expected ":"',
  CommaExpected: 'Expected ","',
  CloseBraceExpected: 'Expected "}"',
  CloseBracketExpected: 'Expected "]"',
  EndOfFileExpected: 'Expected nothing more',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'The text lacks its closing quote',
  InvalidEscapeCharacter: 'A backslash in text is written "\\\\"',
  InvalidCharacter: 'Text cannot hold a tab or other control character',
};

const placeOf = ({ text, line, column }: JsonText, offset: number) =>
  new Cursor(line, column).pass(text.slice(0, offset)).place;

/** `JSON.parse` that never guesses: bad syntax, a repeated key or a number that would be rounded throws InputError. */
export function parseJson(text: string): unknown {
  const { value, faults } = readJson({ text: text.replace(/^\uFEFF/, ''), line: 1, column: 1 });
  const [first, ...others] = faults;
  if (first) throw new InputError(first, ...others);
  return value;
}

/** `value` is undefined if the text cannot be read at all. */
export function readJson(json: JsonText): { value?: unknown; faults: Finding[] } {
  const { keys, depth } = measure(json.text);
  if (depth > MAX_JSON_DEPTH || json.text.length > MAX_JSON_LENGTH) return { faults: [tooLarge(json)] };
  let value: unknown;
  try {
    value = JSON.parse(json.text);
  } catch {
    return { faults: [malformed(json)] };
  }
  const isPlain = keys === countKeys(value) && !MAY_BE_INEXACT.test(json.text);
  return { value, faults: isPlain ? [] : ambiguities(json) };
}

export function tooLarge({ line, column }: Omit<JsonText, 'text'>): Finding {
  const message = `This JSON value is past the limit of ${MAX_JSON_LENGTH} characters or ${MAX_JSON_DEPTH} levels. Give instructions in a plain array or one to a line, and check that each is closed.`;
  return findings.error('instruction-too-large', '', message, { line, column });
}

/** The keys as written, which are the colons outside strings, and the deepest nesting. */
function measure(text: string): { keys: number; depth: number } {
  let [keys, depth, level, inString] = [0, 0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === ':') keys++;
    else if (character === '{' || character === '[') depth = Math.max(depth, ++level);
    else if (character === '}' || character === ']') level--;
  }
  return { keys, depth };
}

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const members = Object.values(value);
  return members.reduce(
    (count: number, member) => count + countKeys(member),
    Array.isArray(value) ? 0 : members.length,
  );
}

function malformed(json: JsonText): Finding {
  let first: ParseError = { error: 1, offset: 0, length: 0 };
  const stop = new Error();
  const onError = (error: ParseError['error'], offset: number, length: number) => {
    first = { error, offset, length };
    // Past its first error the parser guesses, and may nest deeper than was measured.
    throw stop;
  };
  try {
    jsonc.visit(json.text, { onError }, { disallowComments: true });
  } catch (thrown) {
    if (thrown !== stop) throw thrown;
  }
  const cause =
    EXPECTED[jsonc.printParseErrorCode(first.error)] ?? 'This is not JSON. Keys and text take double quotes';
  const found = json.text.slice(first.offset, first.offset + 20);
  const message = `${cause}; found ${found ? quoted(found) : 'the end'}.`;
  return findings.error('malformed-json', '', message, placeOf(json, first.offset));
}

/** Decimal, too, reads an absurd exponent as zero or infinity. */
const isExact = (written: string, value: number) =>
  value === 0 ? !/^[^eE]*[1-9]/.test(written) : Number.isFinite(value) && new Decimal(written).equals(value);

function ambiguities(json: JsonText): Finding[] {
  const faults: Finding[] = [];
  const report = (code: 'repeated-field' | 'inexact-number', path: JSONPath, offset: number, message: string) => {
    if (faults.length < MAX_UNKNOWN_FIELDS)
      faults.push(findings.error(code, clipped(path.join('.')), message, placeOf(json, offset)));
  };
  const open: Set<string>[] = [];
  jsonc.visit(json.text, {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(key, offset, _length, _line, _column, pathOf) {
      if (open.at(-1)?.has(key))
        report('repeated-field', [...pathOf(), key], offset, `Key ${quoted(key)} appears twice. Keep one.`);
      open.at(-1)?.add(key);
    },
    onLiteralValue(value, offset, length, _line, _column, pathOf) {
      const written = json.text.slice(offset, offset + length);
      if (typeof value !== 'number' || isExact(written, value)) return;
      report(
        'inexact-number',
        pathOf(),
        offset,
        `The number ${clipped(written)} would be read as ${value}. Put it in quotes.`,
      );
    },
  });
  return faults;
}

/** Gives each finding the line and column of its key, or of the nearest thing around it that is there. */
export function placed(json: JsonText, found: Finding[]): Finding[] {
  const root = jsonc.parseTree(json.text) as Node;
  return found.map((finding) => ({ ...finding, ...placeOf(json, offsetOf(root, finding.path)) }));
}

function offsetOf(object: Node, path: string): number {
  const properties = object.type === 'object' ? (object.children ?? []) : [];
  const named = (key: string) => properties.findLast(({ children }) => children?.[0]?.value === key);
  const own = named(path);
  if (own) return own.offset;
  const dot = path.indexOf('.');
  const group = dot > 0 ? named(path.slice(0, dot))?.children?.[1] : undefined;
  return group ? offsetOf(group, path.slice(dot + 1)) : object.offset;
}
