import { quoted, type Finding } from '#libs/base/findings';
import { findings } from '../codes.js';
import { DELIMITER, MAX_MESSAGE_LENGTH, MESSAGE_START, type Piece } from './split.js';

export const SOH = '\x01';

const START = new RegExp(`^${MESSAGE_START}`);
const ANY_FIELD = new RegExp(String.raw`(?:${DELIMITER})\d{1,5}=`);
/** With any delimiter: a message's start, or a trade's fields alone on a line. */
const REMAINS = /8=FIX\.\d\.\d\W{1,8}9=|^\s*(35=(8|UCC)|32=\d+)\s*$/;
const TELLING_FIELD = /35=(8|UCC)|150=|32=\d|10=\d{3}/;
const TRAILER = new RegExp(String.raw`${SOH}10=(\d{3})`);
const SET_ASIDE = 'The message is set aside: hand in the log again as the FIX engine wrote it.';

/** Gives the body of a piece's message once its length and checksum hold, and a finding for whatever is damaged. */
export function* unframe({ text, line }: Piece): Generator<string | Finding, void, void> {
  const delimiter = START.exec(text)?.[1];
  if (delimiter === undefined) return yield* stray(text, line);
  const wire = onTheWire(text, delimiter);
  const trailer = TRAILER.exec(wire);
  if (!trailer) {
    const where = text.length < MAX_MESSAGE_LENGTH ? 'on its line' : `in ${MAX_MESSAGE_LENGTH} characters`;
    return yield findings.error(
      'fix-framing',
      'CheckSum (10)',
      `No CheckSum (10) ends the message ${where}. ${SET_ASIDE}`,
      { line },
    );
  }
  yield verify(wire.slice(0, trailer.index + 1), Number(trailer[1]), line);
  yield* stray(wire.slice(trailer.index + trailer[0].length), line);
}

/** A value may hold the delimiter too: only one that stands before a tag counts. The checksum proves the result. */
function onTheWire(text: string, delimiter: string): string {
  if (delimiter === SOH) return text;
  const wire = text.replace(new RegExp(String.raw`${delimiter.replace(/\W/g, '\\$&')}(?=\d+=)`, 'g'), SOH);
  // JSON escapes more than SOH.
  return delimiter === String.raw`\u0001` ? wire.replace(/\\(["\\/])/g, '$1') : wire;
}

const holdsFields = (text: string) =>
  ANY_FIELD.test(text) || REMAINS.test(text) || (TELLING_FIELD.test(text) && (text.match(/\d=/g)?.length ?? 0) >= 3);

/** Time stamps and an engine's remarks are passed over, but fields outside a message are the remains of one. */
function* stray(text: string, line: number): Generator<Finding, void, void> {
  if (!holdsFields(text)) return;
  const message = `${quoted(text)} holds FIX fields, but no message starts with 8=FIX.4.2 and BodyLength (9) before them.`;
  yield findings.error('fix-framing', 'BeginString (8)', `${message} ${SET_ASIDE}`, { line });
}

function verify(wire: string, checksum: number, line: number): string | Finding {
  const lengthAt = wire.indexOf(SOH) + '|9='.length;
  const bodyAt = wire.indexOf(SOH, lengthAt) + 1;
  const stated = wire.slice(lengthAt, bodyAt - 1);
  if (!/^\d+$/.test(stated) || Number(stated) !== wire.length - bodyAt) {
    const message = `BodyLength (9) is ${quoted(stated)}, but the body has ${wire.length - bodyAt} bytes.`;
    return findings.error('fix-length', 'BodyLength (9)', `${message} ${SET_ASIDE}`, { line });
  }
  let sum = 0;
  for (let at = 0; at < wire.length; at++) sum = (sum + wire.charCodeAt(at)) % 256;
  if (sum === checksum) return wire.slice(bodyAt, -1);
  const message = `CheckSum (10) is ${checksum}, but the message adds up to ${sum}.`;
  return findings.error('fix-checksum', 'CheckSum (10)', `${message} ${SET_ASIDE}`, { line });
}
