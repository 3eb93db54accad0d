/** What a file that went to the wrong reader seems to be. */
export interface Seeming {
  family: 'binary' | 'markup' | 'fixml' | 'text';
  /** Completes "This is …". */
  is: string;
  /** What to do, where that does not depend on what was wanted. */
  advice?: string;
}

/** How much of a file `seemingOf` wants to see. */
export const SEEMING_BYTES = 4096;

const SAVE_AS = 'Open it in a spreadsheet, and save it as .xlsx or CSV.';

const BINARIES: [start: RegExp, is: string][] = [
  [/^d0cf11e0/, 'an old .xls workbook, or one with a password'],
  [/^504b0(304|506)/, 'a workbook or a zip archive'],
  [/^25504446/, 'a PDF document'],
  [/^1f8b/, 'packed with gzip'],
  [/^(377abcaf|52617221|fd377a58|28b52ffd|425a683.3141)/, 'an archive other than zip or gzip'],
  [/^(89504e47|ffd8ff|474946383[79]61)/, 'an image'],
  [/^(d4c3b2a1|a1b2c3d4|4d3cb2a1|0a0d0d0a.{8}4d3c2b1a)/, 'a packet capture'],
  [/^b0e3/, 'a BOE capture'],
];

const TEXTS: [RegExp, Seeming][] = [
  [/^MIME-Version:/i, { family: 'markup', is: 'a web page saved as .xls or .mht', advice: SAVE_AS }],
  [/^\{\\rtf/, { family: 'markup', is: 'a rich-text document', advice: 'Save it as plain text.' }],
  [/^-----BEGIN PGP MESSAGE/, { family: 'markup', is: 'encrypted with PGP', advice: 'Decrypt it first.' }],
  [/8=FIXT?\.\d\.\d.{1,8}9=\d/, { family: 'text', is: 'a FIX log' }],
  [/^([A-Z\d][A-Z\d ]{3}[ADM]\d\d\/\d\d\/\d\d|No record\(s\) found)/, { family: 'text', is: "OCC's series download" }],
  [/^(\{\s*"|\[\s*[{\]])/, { family: 'text', is: 'JSON' }],
  [/^[^\r\n<]*([,;\t])[^\r\n<]*\1.*[\r\n]+.*\1/, { family: 'text', is: 'a CSV table' }],
];

const PROLOG = /^(?:\s+|<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^>[]*>)/i;
const HTML = /^(html|head|body|meta|table|style|div|title|script|link|h[1-6]|p|br|pre|center)$/i;
const OFFICE = /schemas\.openxmlformats\.org/;

/** FIXML's envelopes and message names, and the fields that every message of OCC's has one of. */
const FIXML_NAME =
  /^(FIXML|[Ff]ixml|[Bb]atch)$|^(Sec(Def|List)|MktData|AllocInstr|Pos[A-Z]|Trd[A-Z]|DDS)|(Rpt|Req|Ack|Upd)$/;
const FIXML_PART = /\s(BizDt|RptID|TxnTm)\s*=|<([\w.-]+:)?(FIXML|Hdr|Pty|Instrmt)[\s/>]/;

function markup(text: string): Seeming | undefined {
  let body = text;
  for (let prolog; (prolog = PROLOG.exec(body));) body = body.slice(prolog[0].length);
  const root = /^<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]/.exec(body)?.[1];
  if (!root) return undefined;
  if (HTML.test(root)) {
    return /<table[\s>]|office:excel/i.test(text)
      ? { family: 'markup', is: 'a web page saved as .xls', advice: SAVE_AS }
      : { family: 'markup', is: 'a web page, such as a sign-in or error page', advice: 'Download the file itself.' };
  }
  if (root === 'Workbook') return { family: 'markup', is: 'an Excel 2003 XML spreadsheet', advice: SAVE_AS };
  if (OFFICE.test(text)) return { family: 'markup', is: 'part of an xlsx workbook or another Office document' };
  if (FIXML_NAME.test(root) || FIXML_PART.test(body)) return { family: 'fixml', is: 'FIXML' };
  return { family: 'markup', is: `XML that starts with <${root.slice(0, 60)}>, not FIXML` };
}

export function seemingOf(head: Buffer): Seeming | undefined {
  const start = head.toString('hex', 0, 12);
  // No encoding of text has four NULs in a row.
  const binary = BINARIES.find(([mark]) => mark.test(start))?.[1] ?? (head.includes('\0\0\0\0') && 'binary');
  if (binary) return { family: 'binary', is: binary };
  // Without its byte-order mark and NULs, ASCII saved as UTF-16 is ASCII.
  const text = head
    .toString('latin1', 0, SEEMING_BYTES)
    .replaceAll('\0', '')
    .replace(/^[\s\xef\xbb\xbf\xfe\xff]+/, '');
  return markup(text) ?? TEXTS.find(([mark]) => mark.test(text.slice(0, 1024)))?.[1];
}

/** `This is a PDF document.`, with its own advice or else what the reader wants. */
export const wrongKind = ({ is, advice }: Seeming, wanted: string): string => `This is ${is}. ${advice ?? wanted}`;
