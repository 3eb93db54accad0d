import { quoted, type Finding } from '#libs/base/findings';
import type { XmlElement } from '#libs/files/fixml';
import { clipped, didYouMean, oneOf } from '../check/wording.js';
import { findings } from '../codes.js';
import { DECLARATIONS, type AnyDeclaration } from '../types/index.js';
import { bareCode } from './values.js';

const MESSAGES = [...new Set(DECLARATIONS.map(({ message }) => message))];

/** Each type with its fixed attributes, which stand on the message or on a child. */
const CANDIDATES = DECLARATIONS.map((declaration) => ({
  declaration,
  marks: Object.entries(declaration.fixed).map(([location, value]) => {
    const [child = '', attribute = ''] = location.split(/\/?@/);
    return { child, attribute, value };
  }),
}));

/** The one type that the message's fixed attributes fit best, so that a slip in one of them is reported as that. */
export function identify(element: XmlElement): AnyDeclaration | Finding {
  let closest: AnyDeclaration[] = [];
  let fewestMisses = Infinity;
  const candidates = CANDIDATES.filter(({ declaration }) => declaration.message === element.name);
  for (const { declaration, marks } of candidates) {
    let misses = 0;
    for (const { child, attribute, value } of marks) {
      const holder = child ? element.children.find(({ name }) => name === child) : element;
      if (bareCode(holder?.attributes[attribute] ?? '') !== value) misses++;
    }
    if (misses === 0) return declaration;
    if (misses === marks.length && candidates.length > 1) misses = Infinity;
    if (misses < fewestMisses) [closest, fewestMisses] = [[], misses];
    if (misses === fewestMisses) closest.push(declaration);
  }
  const [only, ...others] = closest;
  if (!only) return unknownMessage(element.name);
  return others.length ? unclearType(element.name, closest) : only;
}

const REPORTS = /^(PosRpt|AdjPosRpt|PosMntRpt|AllocRpt|AsgnRpt|SecDef|SecList|MktDataFull|DDSEODMessage)$/;

function unknownMessage(name: string): Finding {
  const fix = REPORTS.test(name)
    ? 'It is a report from OCC: hand it in as a DDS file, or read it with `parse`.'
    : didYouMean(name, [...MESSAGES, 'FIXML', 'Batch'], `Instructions are ${oneOf(MESSAGES)}.`);
  return findings.error('unknown-type', clipped(name), `Element ${quoted(name)} is not an instruction. ${fix}`);
}

function unclearType(name: string, closest: AnyDeclaration[]): Finding {
  const ways = closest.map(({ type, fixed }) => {
    const marks = Object.entries(fixed).map(([location, value]) => `${location}="${value}"`);
    return `${marks.join(' ')} for ${type}`;
  });
  return findings.error(
    'unknown-type',
    name,
    `This ${name} does not say which instruction it is. Give ${oneOf(ways)}.`,
  );
}
