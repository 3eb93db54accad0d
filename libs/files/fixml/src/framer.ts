import { InputError, quoted } from '#libs/base/findings';
import { Cursor } from '#libs/files/text';
import { findings } from './codes.js';
import type { Envelope } from './element.js';
import { FORBIDDEN_CHARACTER, localName } from './grammar.js';
import { FIXML_LIMITS } from './limits.js';
import { parseElement } from './parse.js';
import { Fault, Scanner, type Token } from './scanner.js';

/** A whole, well-formed message that has yet to be parsed. */
export interface Frame {
  raw: string;
  plain: boolean;
  line: number;
  column: number;
  batch: Envelope | undefined;
}

/** Frames, and the envelopes that closed after them. */
export interface Framed {
  frames: Frame[];
  closed: Envelope[];
}

const BLANK = /[ \t\r\n\uFEFF]*/y;

/** Cuts text into whole messages as it arrives, keeping only the unfinished one. */
export class Framer {
  private text = '';
  /** How much of the text has been dealt with, and the place in the file that this comes to. */
  private done = 0;
  private readonly cursor = new Cursor();
  private readonly open: { name: string; envelope: Envelope }[] = [];
  private retryAt = 0;
  private sawElement = false;

  push(piece: string, isLast = false): Framed {
    const framed: Framed = { frames: [], closed: [] };
    const forbidden = piece.search(FORBIDDEN_CHARACTER);
    this.text = this.text.slice(this.done) + (forbidden < 0 ? piece : piece.slice(0, forbidden));
    this.done = 0;
    // An unfinished message is scanned again from its start; waiting until there is twice as much keeps that linear.
    if (this.text.length < this.retryAt && !isLast && forbidden < 0) return framed;
    try {
      const scanner = new Scanner(this.text, isLast);
      while (this.step(scanner, framed));
      this.retryAt = 2 * this.checkedLength(this.text.length);
      if (forbidden >= 0) throw forbiddenCharacter(this.text.length, piece.charCodeAt(forbidden));
      if (isLast) this.checkEnd();
      return framed;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.advance(error.at);
      throw new InputError(findings.error(error.code, '', error.message, this.cursor.place));
    }
  }

  /** Deals with the next thing between messages, or the next message. False if it has not all arrived. */
  private step(scanner: Scanner, framed: Framed): boolean {
    // A byte-order mark stands here when files were joined end to end.
    BLANK.lastIndex = this.done;
    BLANK.test(this.text);
    this.advance(BLANK.lastIndex);
    if (this.done === this.text.length) return false;
    if (this.text[this.done] !== '<') throw this.strayText();

    scanner.at = this.done;
    scanner.plain = true;
    const token = scanner.next();
    if (token === 'incomplete') return false;
    if (token === 'cdata') throw this.strayText();
    if (token === 'declaration' && this.open.length) throw misplacedDeclaration(this.done);
    if (token === 'end') framed.closed.push(this.closeEnvelope(scanner.name));
    if ((token === 'start' || token === 'empty') && !this.element(scanner, token, framed)) return false;
    this.checkedLength(scanner.at);
    this.advance(scanner.at);
    return true;
  }

  private element(scanner: Scanner, token: Token, framed: Framed): boolean {
    const name = localName(scanner.name);
    const isEnvelope = name === 'FIXML' || name === 'Batch';
    if (token === 'start' && !isEnvelope && !skipContent(scanner)) return false;
    this.checkedLength(scanner.at);
    this.sawElement = true;

    const raw = this.text.slice(this.done, scanner.at);
    const { line, column } = this.cursor;
    const parent = this.open.at(-1)?.envelope;
    const batch = parent?.element.name === 'Batch' ? parent : undefined;
    if (isEnvelope) {
      const envelope = { element: parseElement(raw.replace(/\/?>$/, '/>')), raw, line, column, count: 0 };
      if (token === 'empty') framed.closed.push(envelope);
      else if (this.open.push({ name: scanner.name, envelope }) > FIXML_LIMITS.depth) throw tooDeep(this.done);
    } else if (batch && name === 'Hdr' && !batch.header) {
      batch.header = { element: parseElement(raw), raw, line, column };
    } else {
      if (parent) parent.count++;
      framed.frames.push({ raw, plain: scanner.plain, line, column, batch });
    }
    return true;
  }

  private closeEnvelope(name: string): Envelope {
    const innermost = this.open.pop();
    if (innermost?.name !== name) throw mismatch(this.done, name, innermost?.name);
    return innermost.envelope;
  }

  private checkEnd(): void {
    const unfinished = this.text.slice(this.done);
    const inside = unfinished ? quoted(unfinished.slice(0, 40)) : this.open.at(-1)?.name.replace(/.*/, '<$&>');
    if (!inside && this.sawElement) return;
    const message = inside
      ? `The file ends inside ${inside}: it was cut off, or an end tag is missing. Fetch or export it again.`
      : 'The file holds no XML element. Fetch or export it again.';
    throw new Fault(this.text.length, message, 'truncated-xml');
  }

  private checkedLength(end: number): number {
    const { messageCharacters } = FIXML_LIMITS;
    if (end - this.done <= messageCharacters) return end - this.done;
    const message = `What begins here is longer than the limit of ${messageCharacters} characters. Check that it is closed, and that messages stand directly inside <FIXML> or <Batch>.`;
    throw new Fault(this.done, message, 'message-too-long');
  }

  private strayText(): Fault {
    const found = quoted(this.text.slice(this.done, this.done + 30));
    return this.open.length
      ? new Fault(this.done, `The text ${found} stands between messages. Mend or remove it.`, 'stray-text')
      : new Fault(this.done, `Expected an XML element, but found ${found}.`);
  }

  private advance(to: number): void {
    this.cursor.pass(this.text.slice(this.done, to));
    this.done = to;
  }
}

/** Moves past the end of the element whose start tag was just read. False if the text ends first. */
function skipContent(scanner: Scanner): boolean {
  const open = [scanner.name];
  while (open.length) {
    const { at } = scanner;
    const token = scanner.next();
    if (token === 'incomplete') return false;
    if (token === 'declaration') throw misplacedDeclaration(at);
    if ((token === 'start' || token === 'empty') && open.length === FIXML_LIMITS.depth) throw tooDeep(at);
    if (token === 'start') open.push(scanner.name);
    if (token !== 'end') continue;
    const innermost = open.pop();
    if (innermost !== scanner.name) throw mismatch(at, scanner.name, innermost);
  }
  return true;
}

const mismatch = (at: number, found: string, open: string | undefined) =>
  new Fault(
    at,
    open
      ? `Found </${found}> while <${open}> is still open. Close it first.`
      : `</${found}> closes nothing. Remove it.`,
  );

const misplacedDeclaration = (at: number) =>
  new Fault(at, 'An XML declaration stands inside an element. Check whether the text before it was cut off.');

const tooDeep = (at: number) =>
  new Fault(
    at,
    `Elements are nested deeper than the limit of ${FIXML_LIMITS.depth}. Check that each is closed.`,
    'nesting-too-deep',
  );

const forbiddenCharacter = (at: number, code: number) =>
  new Fault(at, `XML forbids the character U+${code.toString(16).toUpperCase().padStart(4, '0')}. Remove it.`);
