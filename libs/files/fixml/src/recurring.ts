// Most of a file's tags are the same sides, parties and instruments over and over. The parser reads each distinct one once,
// which halves its work.
import type { XmlElement } from './element.js';

const EMPTY = String.raw`(?:Pty|Instrmt) [^<]*\/>(?=\s*<)`;
const PARTY = String.raw`Pty [^<]*(?:<Sub [^<]*\/>\s*)*<\/Pty>`;
const SIDE = String.raw`RptSide (?![^<]*(?:ID=|\/>))[^<]*(?:<(?:Pty |Sub |\/Pty>)[^<]*)*<\/RptSide>`;

/** Inside a plain message: an empty `Pty` or `Instrmt`, a `Pty` with its `Sub`s, or a side that has only parties and no id. */
export const RECURRING_BLOCK = new RegExp(`(?!^)<(?:${EMPTY}|${PARTY}|${SIDE})`, 'g');

const MAX_REMEMBERED_CHARACTERS = 2_000_000;
const remembered = new Map<string, XmlElement>();
let rememberedCharacters = 0;

/** The block as an element of its own, which `parse` reads only if it is new. */
export function recall(block: string, parse: (xml: string) => XmlElement): XmlElement {
  let element = remembered.get(block);
  if (!element) {
    rememberedCharacters += block.length;
    if (rememberedCharacters > MAX_REMEMBERED_CHARACTERS) {
      remembered.clear();
      rememberedCharacters = block.length;
    }
    remembered.set(detached(block), (element = parse(block)));
  }
  return copy(element);
}

const copy = ({ name, attributes, children }: XmlElement): XmlElement => ({
  name,
  attributes: { ...attributes },
  children: children.length ? children.map(copy) : [],
});

/** V8 keeps a slice this long as a view, so one id that is kept would keep its whole chunk of the file. */
export const SHORTEST_VIEW = 13;

export const detached = (slice: string): string => ` ${slice}`.slice(1);
