import { Parser } from 'htmlparser2';
import { enforce } from '../limits.js';
import { damaged, type Archive } from './archive.js';

export type Attributes = Record<string, string | undefined>;

/** Is told of elements by their names without a namespace prefix. */
export interface Visitor {
  open?(name: string, attributes: Attributes, parent?: string): void;
  /** `text` is what stands directly before the closing tag. */
  close?(name: string, text: string, parent?: string): void;
}

/** Feeds a part to the visitor, pausing after each chunk so that the caller can pass on what it has. */
export async function* visitInSteps(archive: Archive, path: string, visitor: Visitor): AsyncGenerator<void> {
  const open: string[] = [];
  let text = '';
  let sinceLastTag = 0;
  const parser = new Parser(
    {
      onopentag(qualified, attributes) {
        const name = qualified.slice(qualified.indexOf(':') + 1);
        visitor.open?.(name, attributes, open.at(-1));
        enforce('depth', open.push(name));
        text = '';
        sinceLastTag = 0;
      },
      ontext: (more) => (text += more),
      onclosetag() {
        const name = open.pop() ?? '';
        visitor.close?.(name, text, open.at(-1));
        text = '';
      },
    },
    { xmlMode: true },
  );
  for await (const chunk of archive.text(path)) {
    enforce('rowCharacters', sinceLastTag);
    sinceLastTag += chunk.length;
    parser.write(chunk);
    yield;
  }
  if (open.length > 0) throw damaged(`${path} is cut short`);
}

/** Reads a part whose content is kept in memory. */
export async function visit(archive: Archive, path: string, visitor: Visitor): Promise<void> {
  enforce('workbookPartBytes', archive.sizeOf(path) ?? 0);
  const steps = visitInSteps(archive, path, visitor);
  while (!(await steps.next()).done);
}

/** Control characters are stored as `_x000D_`. */
export const unescapeText = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
