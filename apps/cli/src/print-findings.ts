import { InputError, type Finding } from '#libs/base/findings';
import { decodeText, type ByteSource } from '#libs/files/text';

/** Characters quoted on each side of a finding's column. */
const CONTEXT = 50;

/** Without `reread`, as for a file out of an archive, findings are printed without their text. */
interface Source {
  name: string;
  reread?: () => ByteSource;
}

/** The part of a line around a finding, which begins at column `from`. */
interface Excerpt {
  from: number;
  text: string;
  continues: boolean;
}

/** Prints findings as a compiler would: place, message with its fix, and the offending text. */
export async function printFindings(
  source: Source,
  findings: readonly Finding[],
  out: NodeJS.WritableStream = process.stderr,
): Promise<void> {
  const excerpts = await excerptsOf(source, findings);
  for (const finding of findings) {
    const { severity, code, path, message } = finding;
    const heading = `${placeOf(source.name, finding)}: ${severity}: ${path && `${path}: `}${message} [${code}]`;
    const lines = [heading, ...quote(finding, excerpts.get(finding))];
    out.write(`${lines.map(harmless).join('\n')}\n`);
  }
}

/** Control and direction characters could redraw a terminal. One stand-in for each keeps the columns. */
const harmless = (text: string) =>
  text.replaceAll('\t', ' ').replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu, '\uFFFD');

function placeOf(name: string, { sheet, row, line, column }: Finding): string {
  if (row === undefined) return [name, line, line && column].filter(Boolean).join(':');
  return `${name}: ${sheet ? `sheet ${sheet}, ` : ''}row ${row}${column ? `, column ${column}` : ''}`;
}

function quote({ line, column }: Finding, excerpt: Excerpt | undefined): string[] {
  if (!excerpt?.text.trim()) return [];
  const cut = excerpt.from > 1 ? '…' : '';
  const gutter = `  ${line} | `;
  const text = gutter + cut + excerpt.text + (excerpt.continues ? '…' : '');
  if (!column) return [text];
  return [text, `${'| '.padStart(gutter.length)}${' '.repeat(cut.length + column - excerpt.from)}^`];
}

/** One more pass over the file, which never holds a whole line: a file may be a single one. */
async function excerptsOf({ reread }: Source, findings: readonly Finding[]): Promise<Map<Finding, Excerpt>> {
  const excerpts = new Map<Finding, Excerpt>();
  const byLine = new Map<number, Excerpt[]>();
  let lastLine = 0;
  for (const finding of findings) {
    const { line, column = 1, row } = finding;
    if (!line || row !== undefined) continue;
    const excerpt = { from: Math.max(1, column - CONTEXT), text: '', continues: false };
    excerpts.set(finding, excerpt);
    byLine.set(line, [...(byLine.get(line) ?? []), excerpt]);
    lastLine = Math.max(lastLine, line);
  }
  if (!reread || !lastLine) return excerpts;
  try {
    await eachStretch(reread(), (line, column, text) => {
      for (const excerpt of byLine.get(line) ?? []) extend(excerpt, column, text);
      return line < lastLine || (line === lastLine && !byLine.get(line)?.every(({ continues }) => continues));
    });
  } catch (error) {
    // Bytes that are no text have their own finding, and end the quoting.
    if (!(error instanceof InputError)) throw error;
  }
  return excerpts;
}

function extend(excerpt: Excerpt, column: number, text: string): void {
  const start = excerpt.from - column;
  const end = start + 2 * CONTEXT;
  excerpt.text += text.slice(Math.max(0, start), Math.max(0, end));
  excerpt.continues = text.length > end;
}

/** Calls `visit` with each stretch of a line and where it begins, for as long as it asks for more. */
async function eachStretch(source: ByteSource, visit: (line: number, column: number, text: string) => boolean) {
  let [line, column, afterCarriageReturn] = [1, 1, false];
  for await (const piece of decodeText(source)) {
    const stretches = (afterCarriageReturn ? piece.replace(/^\n/, '') : piece).split(/\r\n?|\n/);
    afterCarriageReturn = piece.endsWith('\r');
    for (const [index, text] of stretches.entries()) {
      if (index > 0) [line, column] = [line + 1, 1];
      if (!visit(line, column, text)) return;
      column += text.length;
    }
  }
}
