import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { unpack } from '#libs/files/text';
import { collect, inPieces, refusal } from '../../../support/bytes.js';

async function unpacked(bytes, maxBytes?) {
  const files = [];
  for await (const { name, source } of unpack(inPieces(bytes, 1000), maxBytes))
    files.push([name, Buffer.concat(await collect(source)).toString('latin1')]);
  return files;
}

const zip = (files, level: 0 | 6 = 6) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries<string>(files).map(([name, data]) => [name, Buffer.from(data)])), {
      level,
      mtime: '2020-06-01',
    }),
  );

describe('unpacking', () => {
  it('passes a plain file on, and unpacks a gzipped one', async () => {
    expect(await unpacked('trades')).toEqual([[undefined, 'trades']]);
    expect(await unpacked(gzipSync('trades'))).toEqual([[undefined, 'trades']]);
  });

  it("gives a zip file's files, without folders or a Mac's litter", async () => {
    const archive = zip({ 'day/': '', 'day/a.xml': 'A', '__MACOSX/._a.xml': 'x', 'b.xml.gz': gzipSync('B') });
    expect(await unpacked(archive)).toEqual([
      ['day/a.xml', 'A'],
      ['b.xml.gz', 'B'],
    ]);
  });

  it('leaves a workbook whole', async () => {
    const workbook = zip({ '[Content_Types].xml': '<Types/>', 'xl/workbook.xml': '<workbook/>' });
    expect(await unpacked(workbook)).toEqual([[undefined, workbook.toString('latin1')]]);
  });

  it('refuses what unpacks past the limit, counting all files together', async () => {
    const half = '0'.repeat(6000);
    for (const bomb of [gzipSync(half + half), zip({ a: half, b: half })])
      expect((await refusal(unpacked(bomb, 10_000))).code).toBe('unpacked-too-large');
  });

  it.each([
    ['a cut-off gzip file', gzipSync('trades').subarray(0, 20)],
    ['a cut-off zip file', zip({ a: 'trades' }).subarray(0, 60)],
    ['a changed byte', Buffer.from(zip({ a: 'Qty=100' }, 0).toString('latin1').replace('100', '900'), 'latin1')],
    ['an empty zip file', zip({})],
    ['a file packed three times', gzipSync(gzipSync(gzipSync('trades')))],
  ])('refuses %s', async (_, bytes) => {
    expect((await refusal(unpacked(bytes))).code).toBe('unreadable-archive');
  });

  it('answers any damage with a finding or the true content', () => {
    const content = 'trades '.repeat(20);
    const archives = fc.constantFrom(zip({ a: content }), gzipSync(content));
    return fc.assert(
      fc.asyncProperty(archives, fc.nat(), fc.nat(255), async (archive, at, byte) => {
        const damaged = Buffer.from(archive);
        damaged[4 + (at % (damaged.length - 4))] = byte;
        await unpacked(damaged).then(
          (files) => expect(files.map(([, text]) => text)).toEqual([content]),
          (error) => expect(error.name).toBe('InputError'),
        );
      }),
      { numRuns: 300 },
    );
  });
});
