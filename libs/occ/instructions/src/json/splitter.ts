import { InputError, quoted } from '#libs/base/findings';
import { Cursor } from '#libs/files/text';
import { findings } from '../codes.js';
import { MAX_JSON_LENGTH } from '../limits.js';
import { readJson, tooLarge, type JsonText } from './parse.js';

/** What may come between instructions, and what each character there leads to. */
const GRAMMAR = {
  outside: { expected: 'an instruction, which begins with "{", or an array of them', '{': 'outside', '[': 'first' },
  first: { expected: 'an instruction, which begins with "{"', '{': 'after', ']': 'outside' },
  after: { expected: '"," or "]"', ',': 'next', ']': 'outside' },
  next: { expected: 'another instruction after ","', '{': 'after' },
} as const;

type State = keyof typeof GRAMMAR;

const BLANK = ' \t\r\n\uFEFF';

/** Cuts JSON text that comes in pieces into its instructions: one object, an array of them, or one after another. */
export class Splitter {
  private readonly cursor = new Cursor();
  private state: State = 'outside';
  private open: JsonText | undefined;
  private depth = 0;
  private inString = false;
  private escaped = false;
  private atLineStart = false;
  private hasArray = false;
  private lastMark = '';

  push(piece: string): JsonText[] {
    const whole: JsonText[] = [];
    for (let at = 0; at < piece.length;) {
      const { open } = this;
      const end = open ? this.throughObject(piece, at) : this.toNextObject(piece, at);
      const text = piece.slice(at, end);
      this.cursor.pass(text);
      at = end;
      if (!open) {
        if (at < piece.length) this.open = { text: '', ...this.cursor.place };
        continue;
      }
      open.text += text;
      if (open.text.length > MAX_JSON_LENGTH) throw new InputError(tooLarge(open));
      if (this.depth > 0) continue;
      whole.push(open);
      this.open = undefined;
    }
    return whole;
  }

  end(): void {
    const [fault] = this.open ? readJson(this.open).faults : [];
    if (fault) throw new InputError({ ...fault, message: `${fault.message} The file may have been cut short.` });
    if (this.state !== 'outside') throw this.unexpected('the end. The file may have been cut short');
  }

  private toNextObject(piece: string, from: number): number {
    for (let at = from; at < piece.length; at++) {
      const character = piece.charAt(at);
      if (BLANK.includes(character)) continue;
      const next = (GRAMMAR[this.state] as Record<string, string>)[character];
      if (!next) {
        this.cursor.pass(piece.slice(from, at));
        throw this.unexpected(quoted(piece.slice(at, at + 20)));
      }
      this.state = next as State;
      if (character === '{') return at;
    }
    return piece.length;
  }

  private throughObject(piece: string, from: number): number {
    for (let at = from; at < piece.length; at++) {
      const character = piece[at] as string;
      if (character === '\n' || character === '\r') {
        [this.atLineStart, this.inString, this.escaped] = [true, false, false];
        continue;
      }
      if (character === '{' && this.atLineStart && this.isCutLine()) {
        this.depth = 0;
        return at;
      }
      this.atLineStart = false;
      if (this.escaped) this.escaped = false;
      else if (character === '"') this.inString = !this.inString;
      else if (this.inString) this.escaped = character === '\\';
      else if (character === '{' || character === '[') this.descend(character);
      else if ((character === '}' || character === ']') && --this.depth === 0) return at + 1;
      if (character > ' ') this.lastMark = character;
    }
    return piece.length;
  }

  private descend(bracket: string): void {
    this.hasArray = bracket === '[' || (this.hasArray && this.depth > 0);
    this.depth++;
  }

  /** In JSON Lines, a line that was never closed spoils no other: where no value can begin, "{" begins the next. */
  private isCutLine(): boolean {
    return this.state === 'outside' && this.depth > 0 && !this.hasArray && this.lastMark !== ':';
  }

  private unexpected(found: string): InputError {
    const message = `Expected ${GRAMMAR[this.state].expected}; found ${found}.`;
    return new InputError(findings.error('malformed-json', '', message, this.cursor.place));
  }
}
