import { InputError } from '#libs/base/findings';
import { decodeText, peek, SEEMING_BYTES, seemingOf, type ByteSource } from '#libs/files/text';
import { findings } from './codes.js';
import { readLine, type SeriesLine } from './line.js';

const SERIES_LIMITS = { lineCharacters: 1000, unreadableLines: 1000 } as const;

const EMPTY_DOWNLOAD = /^\s*No record\(s\) found/i;
const FIRST_FIELDS = /^[\r\n]*[A-Z\d][A-Z\d ]{3}[ADM]\d\d\/\d\d\/\d\d/;

/** Whether a file that starts with these bytes (64 are enough) is a series download. */
export function isSeriesDownload(head: Uint8Array): boolean {
  // What a byte-order mark and UTF-16 add to ASCII is dropped.
  const text = Buffer.from(head.subarray(0, 256).filter((byte) => byte > 0 && byte < 0x80)).toString();
  return FIRST_FIELDS.test(text) || EMPTY_DOWNLOAD.test(text);
}

const refusal = (why: string, line?: number) =>
  findings.error('not-a-series-download', '', `${why}. Give OCC's series download, unedited.`, { line });

async function* linesOf(source: ByteSource): AsyncGenerator<{ text: string; line: number; isUnended?: true }[]> {
  let rest = '';
  let count = 0;
  for await (const piece of decodeText(source)) {
    // A CR at the very end may be half of a CRLF, so it waits for the next piece.
    const lines = (rest + piece).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    yield lines.map((text) => ({ text, line: ++count }));
    if (rest.length > SERIES_LIMITS.lineCharacters) break;
  }
  yield [{ text: rest.replace(/\r$/, ''), line: count + 1, ...(!rest.endsWith('\r') && { isUnended: true }) }];
}

/** Each line of a series download. Throws InputError where the file is plainly something else. */
export async function* readSeries(input: ByteSource): AsyncGenerator<SeriesLine> {
  const { head, source } = await peek(input, SEEMING_BYTES);
  const other = isSeriesDownload(head) ? undefined : seemingOf(head);
  if (other) {
    await source[Symbol.asyncIterator]().return?.();
    throw new InputError(refusal(`This is ${other.is}`));
  }
  let keepsPadding = false;
  let empty = true;
  let unreadable = 0;
  for await (const lines of linesOf(source)) {
    for (const { text, line, isUnended } of lines) {
      if (text.length > SERIES_LIMITS.lineCharacters)
        throw new InputError(refusal(`A line is longer than ${SERIES_LIMITS.lineCharacters} characters`, line));
      if (!text.trim() || text === '\x1a') continue;
      empty = false;
      if (EMPTY_DOWNLOAD.test(text)) continue;
      const read = readLine(text, line, !keepsPadding && !isUnended);
      keepsPadding ||= text.endsWith(' ') && read.changes.length > 0;
      if (read.findings.length > 0 && ++unreadable > SERIES_LIMITS.unreadableLines)
        throw new InputError(refusal(`More than ${SERIES_LIMITS.unreadableLines} lines cannot be read`, line));
      yield read;
    }
  }
  // OCC says so in words when there is nothing to report, so an empty file is a failed transfer.
  if (empty) throw new InputError(refusal('The file is empty'));
}
