import fc from 'fast-check';
import { expect, test } from 'vitest';
import { foldFills, planAllocations, proposeAllocations, readBoeCapture, readFixLog } from '#libs/cfe';
import { sampleDay, sampleSymbols, writeCapture, writeDropCopy } from '#simulator/cfe/index';
import { FUZZ_TIMES } from '../../support/damage.js';
import { execution, read, TRADE_DATE, tradeBreak } from './reading.js';

const numRuns = 150 * FUZZ_TIMES;
const timeout = 10_000 + numRuns * 100;
const day = sampleDay(TRADE_DATE);
const FILES = [
  ['a FIX log', readFixLog, Buffer.from(writeDropCopy(day, { stamps: true }))],
  ['a FIX log with bars', readFixLog, Buffer.from(writeDropCopy(day, { bars: true }))],
  ['a BOE capture', readBoeCapture, writeCapture(day)],
];

const marks = [
  '8=FIX.4.2\x019=',
  '|',
  '\x01',
  '10=000',
  '\r',
  '\n',
  '\xb0\xe3',
  '\xb0\xe3\xff\xff\xe1\x05',
  '\0\0\0\0',
  '\xff\xff\xff\xff',
];
const insert = fc.oneof(
  fc.uint8Array({ maxLength: 12 }),
  fc.constantFrom(...marks).map((mark) => Buffer.from(mark, 'latin1')),
);

/** Overwrites, inserts and cuts, past the first bytes, which say how the file is encoded. */
const damaged = (file) =>
  fc
    .array(fc.tuple(fc.noBias(fc.integer({ min: 4, max: file.length })), insert, fc.option(fc.nat(200), { freq: 2 })), {
      minLength: 1,
      maxLength: 8,
    })
    .map((edits) =>
      edits.reduce(
        (bytes, [at, put, cut]) =>
          Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + (cut ?? put.length))]),
        file,
      ),
    );

/** Takes reports all the way to allocations: whatever a reader lets through must be safe further on. */
function allocate(reports) {
  const { fills } = foldFills(reports, { symbols: sampleSymbols(TRADE_DATE) });
  for (const fill of fills)
    expect(fill.status === 'unresolved').toBe(fill.findings.some((each) => each.severity === 'error'));
  const rule = {
    name: 'All',
    account: '*',
    method: 'average-price',
    receivers: [{ account: { member: '00456', type: 'C' }, share: 1 }],
  };
  for (const proposal of proposeAllocations(
    fills.map((fill) => ({ fill, free: fill.quantity })),
    [rule],
  )) {
    const { allocations, findings } = planAllocations(
      { ...proposal, businessDate: TRADE_DATE, account: { member: '00123' } },
      String,
    );
    expect(allocations.length + findings.length).toBeGreaterThan(0);
  }
}

test.each(FILES)(
  '%s, damaged anywhere, reads the same in any chunks and never crashes',
  { timeout },
  async (_, reader, file) => {
    const property = fc.asyncProperty(damaged(file), fc.integer({ min: 5, max: 500 }), async (bytes, chunkSize) => {
      const whole = await read(bytes, { reader });
      expect(await read(bytes, { reader, chunkSize })).toEqual(whole);
      allocate(whole.reports);
    });
    await fc.assert(property, { numRuns });
  },
);

test.each(FILES.slice(0, 2))(
  'in %s, one changed byte gives a finding or changes nothing',
  { timeout },
  async (_, reader, file) => {
    const clean = (await read(file)).reports;
    const property = fc.asyncProperty(fc.noBias(fc.nat(file.length - 1)), fc.nat(255), async (at, byte) => {
      const { reports, findings } = await read(Buffer.from(file).fill(byte, at, at + 1), { reader });
      for (const report of reports) expect(clean).toContainEqual(report);
      expect(reports.length).toBeGreaterThanOrEqual(clean.length - (findings.length ? 1 : 0));
    });
    await fc.assert(property, { numRuns });
  },
);

test('a sound FIX message with any values gives one report or one finding at most', { timeout }, async () => {
  const tag = fc.constantFrom(
    1,
    17,
    19,
    20,
    31,
    32,
    42,
    48,
    54,
    55,
    60,
    75,
    107,
    150,
    200,
    205,
    439,
    442,
    527,
    9620,
    21050,
    21051,
    21053,
  );
  const awkward = [
    '',
    '0',
    '2',
    'D',
    '-',
    '.',
    '-0',
    '__proto__',
    '9'.repeat(40),
    '29991231',
    '29991231-23:59:59',
    '20260229-00:00:00',
  ];
  const value = fc.oneof(fc.constantFrom(undefined, ...awkward), fc.string(), fc.string({ unit: 'grapheme' }));
  const line = fc.tuple(fc.constantFrom(execution, tradeBreak), fc.array(fc.tuple(tag, value), { maxLength: 3 }));
  const property = fc.asyncProperty(fc.array(line, { maxLength: 5 }), async (lines) => {
    const log = lines.map(([write, tags]) => write(Object.fromEntries(tags))).join('');
    const { entries, reports } = await read(log, { reader: readFixLog });
    expect(entries.length).toBeLessThanOrEqual(lines.length);
    allocate(reports);
  });
  await fc.assert(property, { numRuns });
});

test.each([
  ['one endless FIX message', readFixLog, '8=FIX.4.2|9=5|35=8|', '1=x|'],
  ['BOE start bytes without end', readBoeCapture, '', '\xb0\xe3\x05\x00'],
  ['BOE headers that each claim 64 KB', readBoeCapture, '', '\xb0\xe3\xfe\xff\xe1\x05\0'],
])('4 MB of %s gives a handful of findings', async (_, reader, start, repeated) => {
  const bytes = Buffer.concat([Buffer.from(start), Buffer.alloc(2 ** 22, repeated, 'latin1')]);
  const { reports, findings } = await read(bytes, { reader, chunkSize: 2 ** 16 });
  expect(reports).toEqual([]);
  expect(findings.length).toBeGreaterThan(0);
  expect(findings.length).toBeLessThan(100);
});
