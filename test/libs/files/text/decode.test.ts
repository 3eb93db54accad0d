import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Cursor, decodeText, limitBytes, peek } from '#libs/files/text';
import { collect, inPieces, refusal } from '../../../support/bytes.js';

const decode = async (bytes, size?) => (await collect(decodeText(inPieces(bytes, size)))).join('');
const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16le = (text) => Buffer.from(text, 'utf16le');

const TEXT = 'member,remarks\r\n00123,“Société” € 5\r\n';
const SAVED = {
  'UTF-8': Buffer.from(TEXT),
  'UTF-8 with a mark': Buffer.from(`\uFEFF${TEXT}`),
  'UTF-16LE': utf16le(TEXT),
  'UTF-16LE with a mark': utf16le(`\uFEFF${TEXT}`),
  'UTF-16BE': utf16le(TEXT).swap16(),
  'UTF-16BE with a mark': utf16le(`\uFEFF${TEXT}`).swap16(),
  'Windows-1252': latin1('member,remarks\r\n00123,\x93Soci\xe9t\xe9\x94 \x80 5\r\n'),
};

describe('decoding', () => {
  it.each(Object.entries(SAVED))('reads %s, however the bytes arrive', async (_, bytes) => {
    for (const size of [1, 2, 3, 7, Infinity]) expect(await decode(bytes, size)).toBe(TEXT);
  });

  it('reads any UTF-8 text in any pieces', () =>
    fc.assert(
      fc.asyncProperty(fc.string({ unit: 'grapheme' }), fc.integer({ min: 1, max: 9 }), async (text, size) => {
        expect(await decode(`a${text}\uFFFD`, size)).toBe(`a${text}\uFFFD`);
      }),
    ));

  it('tells the encoding from a first accent that comes late, or last', async () => {
    const plain = 'a'.repeat(2 ** 17 - 1);
    expect(await decode(latin1(`${plain}\xe9`))).toBe(`${plain}é`);
    expect(await decode(`${plain}é`)).toBe(`${plain}é`);
  });

  it('follows an XML declaration', async () => {
    expect(await decode(latin1('<?xml version="1.0" encoding="ISO-8859-15"?><a b="\xa4"/>'))).toContain('€');
  });

  it.each(['UTF-8', 'utf-16'])('reads a file saved as Windows-1252 that still declares %s', async (label) => {
    expect(await decode(latin1(`<?xml version="1.0" encoding="${label}"?><a b="\xe9"/>`))).toContain('"é"');
  });

  it.each([
    ['UTF-8, then Windows-1252', latin1('\xc3\xa9\nok\ncaf\xe9 au lait'), 3],
    ['Windows-1252, then UTF-8', latin1('caf\xe9 au lait\ncaf\xc3\xa9'), 2],
    ['a byte that Windows-1252 lacks', latin1('a\n\x81'), 2],
    ['UTF-16 cut inside a character', utf16le('\uFEFFab').subarray(0, 5), 1],
    ['half a surrogate pair', utf16le('\uFEFFa\n\uD800b'), 2],
  ])('refuses %s, naming the line', async (_, bytes, line) => {
    for (const size of [1, Infinity])
      expect(await refusal(decode(bytes, size))).toMatchObject({ code: 'invalid-encoding', line });
  });

  it.each([latin1('<?xml version="1.0" encoding="IBM037"?>'), latin1('\xff\xfe\0\0a\0\0\0')])(
    'refuses an encoding that it cannot read',
    async (bytes) => expect((await refusal(decode(bytes))).code).toBe('unsupported-encoding'),
  );
});

describe('byte sources', () => {
  it('shows the head of a file and loses nothing', async () => {
    const { head, source } = await peek(inPieces('abcdefgh', 3), 4);
    expect([String(head), String(Buffer.concat(await collect(source)))]).toEqual(['abcd', 'abcdefgh']);
  });

  it('takes a file at the limit, and refuses one byte more', async () => {
    expect(await collect(limitBytes(inPieces('abcd', 2), 4))).toHaveLength(2);
    expect((await refusal(collect(limitBytes(inPieces('abcde', 2), 4)))).code).toBe('file-too-large');
  });

  it('counts each kind of line end once, even when split', () => {
    expect(new Cursor().pass('a\r').pass('\nb\rc\n\r\nde').place).toEqual({ line: 5, column: 3 });
  });
});
