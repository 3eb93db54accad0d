import fc from 'fast-check';
import { expect, it } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { readFixml } from '#libs/files/fixml';
import { collect, inPieces } from '../../../support/bytes.js';
import { FUZZ_TIMES } from '../../../support/damage.js';

const SOUND = [
  '<Rpt ID="1" Px="2.5"><Pty ID="00123" R="4"><Sub ID="F" Typ="26"/></Pty><Pty ID="K" R="38"/><Instrmt Sym="A"/></Rpt>',
  '<Rpt><RptSide Side="F"><Pty ID="1" R="4"><Sub ID="F"/></Pty><Pty R="38"/></RptSide><RptSide Side="G"/></Rpt>',
  `<Rpt a='1' b = "&amp;&#65;é">\r\n<!-- c --><?p i?>text &lt;<![CDATA[<&]]><x.y-z\n/></Rpt >`,
];
const SPLINTERS = [
  ...`<>/"'=&;!?-[] \t\n\r#xA1é×\u0001\uFFFE\u1680`,
  ...[
    '<!--',
    '-->',
    '--',
    '<![CDATA[',
    ']]>',
    '<?',
    '?>',
    '<?xml version="1.0"?>',
    '&#',
    '&#xD800;',
    '&#x110000;',
    '&gt;',
  ],
  ...[
    ' ID="2"',
    ' R="4"',
    '<Pty>',
    '</Pty>',
    '<Sub/>',
    '<RptSide Side="1">',
    '<RptSide Side="1"/>',
    '</RptSide>',
    '<Pty R="1"/>',
    '/>',
    '</',
  ],
];

const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom('', ...SPLINTERS));
// Inside one outer message, XML's own rules are the only ones: no envelope, no files joined end to end.
const damaged = fc
  .tuple(fc.constantFrom(...SOUND), fc.array(edit, { minLength: 1, maxLength: 2 }))
  .map(([sound, edits]) => {
    const xml = edits.reduce(
      (text, [at, cut, insert]) => text.slice(0, at % text.length) + insert + text.slice((at % text.length) + cut),
      sound,
    );
    return `${' '.repeat(256)}<Outer>${xml}</Outer>`;
  });

const outcome = (xml, size?) =>
  collect(readFixml(inPieces(xml, size))).then(
    (chunks) => ({ elements: chunks.flat().map(({ element }) => element) }),
    (error) => {
      if (error.name !== 'InputError') throw error;
      return { finding: error.findings[0] };
    },
  );

/** The numbers of the documents that libxml2 refuses. */
async function malformedByLibxml2(documents) {
  const xml = documents.map((contents, n) => ({ fileName: `${n}.xml`, contents }));
  const { rawOutput } = await validateXML({ xml, normalization: 'format' }).catch((error) => ({
    rawOutput: error.message,
  }));
  return new Set([...rawOutput.matchAll(/^(\d+)\.xml:\d+: parser error/gm)].map(([, n]) => Number(n)));
}

it('agrees with libxml2 on which damaged messages are well-formed, wherever the bytes are split', async () => {
  const documents = fc.sample(damaged, 3000 * FUZZ_TIMES);
  const malformed = new Set();
  for (let from = 0; from < documents.length; from += 500)
    for (const n of await malformedByLibxml2(documents.slice(from, from + 500))) malformed.add(from + n);
  expect(malformed.size).toBeGreaterThan(1000 * FUZZ_TIMES);
  expect(malformed.size).toBeLessThan(2800 * FUZZ_TIMES);

  for (const [n, xml] of documents.entries()) {
    const whole = await outcome(xml);
    expect('finding' in whole, xml).toBe(malformed.has(n));
    const split = await outcome(xml, 1 + (n % 40));
    if ('finding' in whole)
      expect(split, xml).toMatchObject({ finding: { line: whole.finding.line, column: whole.finding.column } });
    else expect(split, xml).toEqual(whole);
  }
});

it('reads recurring blocks as it reads any others', async () => {
  const elementsOf = async (xml) => (await outcome(xml)).elements;
  for (const xml of fc.sample(damaged, 3000 * FUZZ_TIMES)) {
    const elements = await elementsOf(xml);
    // A comment takes a message off the path that remembers blocks.
    const end = xml.lastIndexOf('</Rpt>');
    if (elements && end > 0)
      expect(await elementsOf(`${xml.slice(0, end)}<!---->${xml.slice(end)}`), xml).toEqual(elements);
  }
});

it('refuses a batch cut off at any byte', async () => {
  const xml = `<?xml version="1.0"?><FIXML><Batch TotMsg="2">${SOUND.join('\n')}</Batch></FIXML>`;
  for (let length = 0; length < xml.length; length++)
    expect(await outcome(xml.slice(0, length))).toMatchObject({ finding: { code: 'truncated-xml' } });
});
