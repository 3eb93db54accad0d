import { quoted } from '#libs/base/findings';
import type { findings } from './codes.js';
import { NAME, REFERENCE, referenced, SPACE } from './grammar.js';

/** What is wrong with the XML, at an offset in the scanner's text. */
export class Fault extends Error {
  constructor(
    readonly at: number,
    message: string,
    readonly code: keyof typeof findings.meanings = 'malformed-xml',
  ) {
    super(message);
  }
}

/** `aside` is a comment or processing instruction. `incomplete` means that the text ends inside the token. */
export type Token = 'start' | 'empty' | 'end' | 'text' | 'cdata' | 'aside' | 'declaration' | 'incomplete';

// Nearly every FIXML tag is plain: capitalised names, double quotes, nothing to decode, no attribute twice.
const PLAIN_NAME = '[A-Z][A-Za-z0-9]*';
const PLAIN_ATTRIBUTE = `${SPACE}+(${PLAIN_NAME})="[^"<&\\t\\r\\n]*"(?![^<]*?\\s\\1=)`;
const PLAIN_TAG = new RegExp(`<${PLAIN_NAME}(?:${PLAIN_ATTRIBUTE}){0,64}${SPACE}*/?>`, 'y');
const PLAIN_END_TAG = new RegExp(`</${PLAIN_NAME}>`, 'y');

const sticky = (source: string) => new RegExp(source, 'uy');
const A_NAME = sticky(NAME);
const SPACES = sticky(`${SPACE}*`);
const EQUALS = sticky(`${SPACE}*=${SPACE}*`);
const A_REFERENCE = sticky(REFERENCE);
const pseudoAttribute = (name: string, value: string) => `${SPACE}+${name}${SPACE}*=${SPACE}*(?:"${value}"|'${value}')`;
const DECLARATION = sticky(
  `<\\?xml${pseudoAttribute('version', '1\\.[0-9]+')}(?:${pseudoAttribute('encoding', '[A-Za-z][\\w.-]*')})?` +
    `(?:${pseudoAttribute('standalone', '(?:yes|no)')})?${SPACE}*\\?>`,
);

/** Steps through XML a token at a time, and refuses the malformed tokens that fast-xml-parser would let by. */
export class Scanner {
  at = 0;
  /** The name in the last tag. */
  name = '';
  /** Cleared by any token that fast-xml-parser could misread as it stands. */
  plain = true;

  constructor(
    readonly text: string,
    private readonly isLast: boolean,
  ) {}

  next(): Token {
    const { text, at } = this;
    if (at === text.length) return 'incomplete';
    if (text[at] !== '<') return this.characters();
    const isEnd = text[at + 1] === '/';
    if (this.skip(isEnd ? PLAIN_END_TAG : PLAIN_TAG)) {
      this.name = isEnd ? text.slice(at + 2, this.at - 1) : this.plainName(at + 1);
      return isEnd ? 'end' : text[this.at - 2] === '/' ? 'empty' : 'start';
    }
    this.plain = false;
    if (text[at + 1] === '?') return this.instruction();
    if (text[at + 1] === '!') return this.commentOrCdata();
    // No tag holds a "<", so only the last one in the text can be unfinished.
    const isFollowed = text.includes('<', at + 1);
    if (!isFollowed && !text.includes('>', at)) return 'incomplete';
    try {
      return isEnd ? this.endTag() : this.startTag();
    } catch (fault) {
      if (isFollowed || this.isLast) throw fault;
      return 'incomplete';
    }
  }

  private plainName(from: number): string {
    let to = from;
    for (let code = this.text.charCodeAt(to); code > 0x2f && code !== 0x3e;) code = this.text.charCodeAt(++to);
    return this.text.slice(from, to);
  }

  private characters(): Token {
    const { text, at } = this;
    this.skip(SPACES);
    if (this.at === text.length || text[this.at] === '<') return 'text';
    const end = text.indexOf('<', at);
    if (end < 0) return 'incomplete';
    this.plain = false;
    const cdataEnd = text.slice(at, end).indexOf(']]>');
    if (cdataEnd >= 0) throw new Fault(at + cdataEnd, '"]]>" is not allowed in text. Write "]]&gt;".');
    this.checkReferences(at, end);
    this.at = end;
    return 'text';
  }

  private startTag(): Token {
    this.at++;
    this.name = this.readName('an element name after "<" (in text, write "&lt;")');
    const seen = new Set<string>();
    for (;;) {
      const before = this.at;
      this.skip(SPACES);
      if (this.take('>')) return 'start';
      if (this.take('/>')) return 'empty';
      if (this.at === before) throw this.expected(`a space, ">" or "/>" in <${this.name}>`);
      this.attribute(seen);
    }
  }

  private attribute(seen: Set<string>): void {
    const { text, at } = this;
    const name = this.readName(`an attribute, ">" or "/>" in <${this.name}>`);
    if (seen.has(name)) throw new Fault(at, `<${this.name}> has the attribute ${name} twice. Keep one.`);
    seen.add(name);
    if (!this.skip(EQUALS)) throw this.expected(`"=" and a value after ${name}`);
    const quote = text[this.at];
    if (quote !== '"' && quote !== "'") throw this.expected(`quotes around the value of ${name}`);
    const close = text.indexOf(quote, this.at + 1);
    const bracket = text.slice(this.at, close < 0 ? undefined : close).indexOf('<');
    if (close < 0 || bracket >= 0)
      throw new Fault(
        this.at,
        `The value of ${name} lacks its closing quote, or holds a "<", which is written "&lt;".`,
      );
    this.checkReferences(this.at, close);
    this.at = close + 1;
  }

  private endTag(): Token {
    this.at += 2;
    this.name = this.readName('an element name after "</"');
    this.skip(SPACES);
    if (!this.take('>')) throw this.expected(`">" to end </${this.name}>`);
    return 'end';
  }

  private instruction(): Token {
    const start = this.at;
    const end = this.text.indexOf('?>', start + 2);
    if (end < 0) return 'incomplete';
    if (this.skip(DECLARATION)) return 'declaration';
    this.at += 2;
    if (this.readName('a name after "<?"').toLowerCase() === 'xml')
      throw new Fault(start, 'The XML declaration is malformed. Write <?xml version="1.0"?>, or leave it out.');
    if (this.at < end && !' \t\r\n'.includes(this.text.charAt(this.at))) throw this.expected('a space or "?>"');
    this.at = end + 2;
    return 'aside';
  }

  private commentOrCdata(): Token {
    const { text, at } = this;
    if (this.take('<!--')) {
      const dashes = text.indexOf('--', this.at);
      if (dashes < 0 || dashes + 2 === text.length) return 'incomplete';
      if (text[dashes + 2] !== '>') throw new Fault(dashes, '"--" is not allowed inside a comment. Remove it.');
      this.at = dashes + 3;
      return 'aside';
    }
    if (this.take('<![CDATA[')) {
      const end = text.indexOf(']]>', this.at);
      if (end < 0) return 'incomplete';
      this.at = end + 3;
      return 'cdata';
    }
    if (text.length - at < '<![CDATA['.length) return 'incomplete';
    if (this.take('<!DOCTYPE'))
      throw new Fault(at, 'FIXML needs no DOCTYPE, and none is ever processed. Remove it.', 'doctype-refused');
    throw this.expected('a comment or CDATA');
  }

  private checkReferences(from: number, to: number): void {
    const text = this.text.slice(from, to);
    for (let at = text.indexOf('&'); at >= 0; at = text.indexOf('&', at + 1)) {
      A_REFERENCE.lastIndex = at;
      const [whole, word] = A_REFERENCE.exec(text) ?? [];
      if (!word) throw new Fault(from + at, 'This "&" begins no reference that XML knows. Write "&amp;".');
      if (!referenced(word)) throw new Fault(from + at, `${quoted(whole)} is a character that XML forbids. Remove it.`);
    }
  }

  private readName(wanted: string): string {
    const start = this.at;
    if (!this.skip(A_NAME)) throw this.expected(wanted);
    return this.text.slice(start, this.at);
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const matches = pattern.test(this.text);
    if (matches) this.at = pattern.lastIndex;
    return matches;
  }

  private take(literal: string): boolean {
    const matches = this.text.startsWith(literal, this.at);
    if (matches) this.at += literal.length;
    return matches;
  }

  private expected(wanted: string): Fault {
    return new Fault(this.at, `Expected ${wanted}, but found ${quoted(this.text.slice(this.at, this.at + 12))}.`);
  }
}
