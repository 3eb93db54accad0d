/** Far above any message of the exchange's. */
export const MAX_MESSAGE_LENGTH = 16_384;

/** A message and what follows it on its line, or what stands before a message, such as an engine's time stamp. */
export interface Piece {
  text: string;
  line: number;
}

/** SOH, or what logs most often put in its place. */
export const DELIMITER = String.raw`\x01|\||\^A`;
/** Anything else, such as a comma, `#001` or `\u0001`, where the first three fields stand in their order. */
const ANY_DELIMITER = String.raw`[^\r\n=]{1,8}?(?=9=\d{1,7}[^\r\n=]{1,8}35=)`;
export const MESSAGE_START = String.raw`8=FIX\.\d\.\d(${DELIMITER}|${ANY_DELIMITER})9=`;
const LONGEST_BOUNDARY = 40;

/** Cuts a log at each line end and before each message, so that damage to one message never reaches the next. */
export async function* splitLog(chunks: AsyncIterable<string>): AsyncGenerator<Piece> {
  // A carriage return that ends a chunk waits for the line feed that may open the next.
  const boundary = new RegExp(String.raw`\r\n|\r(?=[^])|\n|${MESSAGE_START}`, 'g');
  let rest = '';
  let line = 1;
  for await (const chunk of chunks) {
    const text = rest + chunk;
    let start = 0;
    boundary.lastIndex = Math.max(0, rest.length - LONGEST_BOUNDARY);
    for (let found; (found = boundary.exec(text));) {
      if (found.index > start) yield { text: clip(text.slice(start, found.index)), line };
      const endsLine = found[1] === undefined;
      start = endsLine ? boundary.lastIndex : found.index;
      if (endsLine) line++;
    }
    rest = text.slice(start);
    if (rest.length > MAX_MESSAGE_LENGTH + LONGEST_BOUNDARY) rest = clip(rest) + rest.slice(-LONGEST_BOUNDARY);
  }
  if (rest) yield { text: clip(rest), line };
}

const clip = (text: string): string => text.slice(0, MAX_MESSAGE_LENGTH);
