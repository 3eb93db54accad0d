import { describe, expect, it } from 'vitest';
import { checkMessageCount, FIXML_LIMITS, locate, readFixml } from '#libs/files/fixml';
import { collect, inPieces, refusal } from '../../../support/bytes.js';

const read = async (xml, size?, onEnvelope?) => (await collect(readFixml(inPieces(xml, size), onEnvelope))).flat();
const element = async (xml) => (await read(xml))[0].element;

describe('reading FIXML', () => {
  it.each(['\n', '\r\n', '\r'])('gives each message its text, place and batch, with %j ending lines', async (end) => {
    const lines = [
      '<?xml version="1.0"?>',
      '<FIXML><Batch BizDt="2026-03-02">',
      '<A N="1"/> <B>',
      '</B><C/>',
      '</Batch></FIXML>',
    ];
    for (const size of [1, 5, Infinity]) {
      const messages = await read(' '.repeat(300) + lines.join(end), size);
      expect(messages.map(({ raw, line, column }) => [raw, line, column])).toEqual([
        ['<A N="1"/>', 3, 1],
        [`<B>${end}</B>`, 3, 12],
        ['<C/>', 4, 5],
      ]);
      expect(messages[0].batch.element.attributes).toEqual({ BizDt: '2026-03-02' });
    }
  });

  it('reads bare messages and files joined end to end, and counts each batch without its header', async () => {
    const first = '<FIXML><Batch TotMsg="2"><Hdr SID="OCC"/><A/><A/></Batch><Batch TotMsg="0"/></FIXML>';
    const second = '\uFEFF<?xml version="1.0"?><FIXML><Batch TotMsg="11"><B/></Batch></FIXML><C/>';
    const envelopes = [];
    const messages = await read(first + second, 9, (envelope) => envelopes.push(envelope));
    expect(messages.map(({ element }) => element.name).join('')).toBe('AABC');
    expect(envelopes.map(({ element, count }) => `${element.name} ${count}`).join()).toBe(
      'Batch 2,Batch 0,FIXML 0,Batch 1,FIXML 0',
    );
    expect(envelopes[0].header.element.attributes.SID).toBe('OCC');
    expect(envelopes.map(checkMessageCount).filter(Boolean)).toMatchObject([
      { code: 'batch-count-mismatch', path: 'Batch/@TotMsg', column: 121 },
    ]);
  });

  it('keeps values exactly: zeros, padding and references', async () => {
    const { attributes } = await element(
      `<A M="00123" C="0E6812345" P=" X " R='&#65;&#x42;&amp;lt;"' W="a\r\n\tb&#10;"/>`,
    );
    expect(attributes).toEqual({ M: '00123', C: '0E6812345', P: ' X ', R: 'AB&lt;"', W: 'a  b\n' });
  });

  it('reads through comments, instructions, CDATA and prefixes', async () => {
    const xml = `<f:FIXML xmlns:f="x"><!-- <B/> --><f:A xmlns="y">a<![CDATA[</f:A>&amp;]]><?p don't?><f:B/></f:A></f:FIXML>`;
    const B = { name: 'B', attributes: {}, children: [] };
    expect(await element(xml)).toEqual({ name: 'A', attributes: {}, text: 'a</f:A>&amp;', children: [B] });
  });

  it("takes JavaScript's own names as any others", async () => {
    const { name, attributes } = await element('<constructor __proto__="1" toString="2"/>');
    expect([name, JSON.stringify(attributes)]).toEqual(['constructor', '{"__proto__":"1","toString":"2"}']);
  });

  it('gives each of two equal parties an element and a place of its own', async () => {
    const [message] = await read('<A>\n<Pty ID="/>" R="1"/>\n<Pty ID="/>" R="1"/><Pty ID="/>"><X/></Pty></A>');
    const [first, second, third] = message.element.children;
    expect([locate(message, first), locate(message, second, 'R')]).toEqual([
      { line: 2, column: 1 },
      { line: 3, column: 14 },
    ]);
    expect(third.children).toHaveLength(1);
    expect(first.attributes).not.toBe(second.attributes);
  });

  it('yields a one-line file in bounded chunks, before it has all arrived', async () => {
    function* endless() {
      yield Buffer.from('<FIXML><Batch>');
      for (;;) yield Buffer.from('<A N="1"/>'.repeat(100_000));
    }
    for await (const chunk of readFixml(endless())) return expect(chunk.length).toBeLessThan(10_000);
    expect.unreachable();
  });
});

describe('refusing XML', () => {
  it.each([
    ['<A>\n<B></A>', 'malformed-xml', 2, 4],
    ['<A N="1" N="2"/>', 'malformed-xml', 1, 10],
    ['<A T="a & b"/>', 'malformed-xml', 1, 9],
    ['<A T="a < b"/>', 'malformed-xml', 1, 6],
    ['<A T="&nbsp;"/>', 'malformed-xml', 1, 7],
    ['<A T="&#0;"/>', 'malformed-xml', 1, 7],
    ['<A T="ab\0"/>', 'malformed-xml', 1, 9],
    ['<A N=1/>', 'malformed-xml', 1, 6],
    ['<A/></Batch>', 'malformed-xml', 1, 5],
    ['<FIXML><Batch>\n<A/>\n', 'truncated-xml', 3, 1],
    ['<FIXML>\n<A N="1', 'truncated-xml', 2, 8],
    ['', 'truncated-xml', 1, 1],
    ['<Batch>\nA N="1"/></Batch>', 'stray-text', 2, 1],
    ['\n<!DOCTYPE A [<!ENTITY e "x">]><A>&e;</A>', 'doctype-refused', 2, 1],
    ['<A>'.repeat(FIXML_LIMITS.depth + 1), 'nesting-too-deep', 1, 193],
  ])('refuses %j as %s at %i:%i', async (xml, code, line, column) => {
    for (const size of [1, Infinity]) expect(await refusal(read(xml, size))).toMatchObject({ code, line, column });
  });

  it.each(['<A T="', '<!--', '<A>', '<A><![CDATA['])('soon gives up on %j that never ends', async (start) => {
    let sent = 0;
    function* endless() {
      yield Buffer.from(start);
      for (; ; sent += 100) yield Buffer.alloc(100, 'x');
    }
    expect((await refusal(collect(readFixml(endless())))).code).toBe('message-too-long');
    expect(sent).toBeLessThan(2.1 * FIXML_LIMITS.messageCharacters);
  });

  it('reads the largest messages allowed, whatever fills them', async () => {
    const attributes = Array.from({ length: 80_000 }, (_, n) => ` A${n}=""`).join('');
    expect(Object.keys((await element(`<A${attributes}/>`)).attributes)).toHaveLength(80_000);
    expect((await element(`<A>${'<b/>'.repeat(100_000)}</A>`)).children).toHaveLength(100_000);
    expect((await element(`<A><b${' '.repeat(900_000)}/></A>`)).children).toHaveLength(1);
    expect((await element(`<A><Pty ID="${'/> '.repeat(300_000)}"><B/></Pty></A>`)).children).toHaveLength(1);
  });
});
