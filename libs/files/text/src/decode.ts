import { isAscii } from 'node:buffer';
import { InputError } from '#libs/base/findings';
import { peek, type ByteSource } from './bytes.js';
import { findings } from './codes.js';
import { Cursor } from './cursor.js';
import { guessedEncoding, LONGEST_CHARACTER, markedEncoding, NOT_WINDOWS_1252 } from './encoding.js';

const HEAD_BYTES = 256;
const PIECE_BYTES = 2 ** 16;

/**
 * A file's text in bounded pieces, without its byte-order mark: UTF-8, UTF-16, Windows-1252, or what an XML
 * declaration names. Bytes that are no text throw InputError; they are never replaced.
 */
export async function* decodeText(input: ByteSource): AsyncGenerator<string> {
  const { head, source } = await peek(input, HEAD_BYTES);
  const cursor = new Cursor();
  for await (const text of decoded(head, source, cursor)) {
    cursor.pass(text);
    if (text) yield text;
  }
}

async function* decoded(head: Buffer, source: ByteSource, cursor: Cursor): AsyncGenerator<string> {
  let decode: Decode | undefined;
  let undecided: Buffer = Buffer.alloc(0);
  for await (const piece of pieces(source)) {
    if (cursor.line === 1 && cursor.column === 1) decode ??= markedDecoder(head, cursor);
    if (decode) {
      yield decode(piece);
      continue;
    }
    const bytes = undecided.length ? Buffer.concat([undecided, piece]) : piece;
    const ascii = isAscii(bytes) ? bytes.length : bytes.findIndex((byte) => byte > 0x7f);
    yield bytes.toString('latin1', 0, ascii);
    undecided = bytes.subarray(ascii);
    if (undecided.length < LONGEST_CHARACTER) continue;
    decode = guessedDecoder(undecided, cursor);
    yield decode(undecided);
  }
  if (!decode) {
    decode = guessedDecoder(undecided, cursor);
    yield decode(undecided);
  }
  yield decode();
}

async function* pieces(source: ByteSource): AsyncGenerator<Buffer> {
  for await (const { buffer, byteOffset, length } of source) {
    for (let at = 0; at < length; at += PIECE_BYTES)
      yield Buffer.from(buffer, byteOffset + at, Math.min(PIECE_BYTES, length - at));
  }
}

/** Without bytes, ends the text. */
type Decode = (bytes?: Uint8Array) => string;

function markedDecoder(head: Buffer, cursor: Cursor): Decode | undefined {
  const encoding = markedEncoding(head);
  return encoding ? strictDecoder(encoding, cursor, false) : undefined;
}

function guessedDecoder(bytes: Uint8Array, cursor: Cursor): Decode {
  const encoding = guessedEncoding(bytes);
  const decode = strictDecoder(encoding, cursor, true);
  if (encoding === 'utf-8') return decode;
  let last = '';
  return (next) => {
    const text = decode(next);
    const at = (last + text).search(NOT_WINDOWS_1252);
    if (at >= 0) throw invalid(encoding, cursor.pass(text.slice(0, Math.max(0, at - last.length))));
    last = text.slice(-1);
    return text;
  };
}

function strictDecoder(encoding: string, cursor: Cursor, ignoreBOM: boolean): Decode {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM });
  return (bytes) => {
    try {
      // Without `stream`, Node 20 reads Windows-1252 as Latin-1, which loses € and the curly quotes.
      return bytes ? decoder.decode(bytes, { stream: true }) : decoder.decode();
    } catch {
      // The piece may begin inside a character, which is not the fault.
      const [sound = ''] = /^\uFFFD{0,3}[^\uFFFD]*/.exec(new TextDecoder(encoding).decode(bytes)) ?? [];
      throw invalid(encoding, cursor.pass(sound));
    }
  };
}

function invalid(encoding: string, { line }: Cursor): InputError {
  const message =
    `The file begins as ${encoding}, but has bytes that are not: it is damaged or mixes encodings. ` +
    'Check the text on this line, and save the file as UTF-8.';
  return new InputError(findings.error('invalid-encoding', '', message, { line }));
}

/** For an input that is known to be small enough to hold. */
export async function decodeWhole(input: ByteSource): Promise<string> {
  let text = '';
  for await (const piece of decodeText(input)) text += piece;
  return text;
}
