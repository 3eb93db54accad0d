import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readFixml, writeElement, writeStartTag } from '#libs/files/fixml';
import { collect, inPieces } from '../../../support/bytes.js';

const awkward = fc.constantFrom(
  '&',
  '&amp;',
  'a&b;',
  '&#65;',
  '<',
  '>',
  '"',
  "'",
  '\t',
  '\n',
  '\r',
  ']]>',
  '{}',
  '$&',
  ' ',
  'é',
  '😀',
  '\u2028',
);
const value = fc.oneof(fc.stringMatching(/^[\w {}]*$/), fc.string({ unit: awkward }));
const attributes = fc.dictionary(fc.constantFrom('ID', 'R', 'Txt'), value, { noNullPrototype: true });
const name = fc.constantFrom('Pty', 'Sub', 'Instrmt', 'Qty');
const { element } = fc.letrec((tie) => ({
  element: fc.record({
    name,
    attributes,
    children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('element'), { maxLength: 3 })),
  }),
}));

describe('writing FIXML', () => {
  it('writes any element on one line that reads back the same', () =>
    fc.assert(
      fc.asyncProperty(element, async (written) => {
        const xml = writeElement(written);
        expect(xml).not.toMatch(/[\n\r\t\u2028]/);
        expect((await collect(readFixml(inPieces(xml))))[0][0].element).toEqual(written);
      }),
      { numRuns: 500 },
    ));

  it('escapes text that already looks escaped', () => {
    const xml = writeElement({ name: 'A', attributes: { Txt: 'R&amp;D a&b;' }, children: [], text: '&lt;\n' });
    expect(xml).toBe('<A Txt="R&amp;amp;D a&amp;b;">&amp;lt;&#10;</A>');
  });

  it.each(['\0', '\uD800', '\uFFFF'])('refuses %j, which XML cannot hold', (Txt) => {
    expect(() => writeElement({ name: 'A', attributes: { Txt }, children: [] })).toThrow(RangeError);
  });

  it('writes an envelope with its attributes in order', () => {
    expect(writeStartTag('FIXML', { v: '4.4', xmlns: 'urn:fixml' })).toBe('<FIXML v="4.4" xmlns="urn:fixml">');
  });
});
