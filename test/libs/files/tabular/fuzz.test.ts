import fc from 'fast-check';
import { expect, it } from 'vitest';
import { damaged, FUZZ_TIMES } from '../../../support/damage.js';
import { excelDate, workbook } from '../../../support/workbook.js';
import { read } from './book.js';

const HEADINGS = ['member', 'quantity', 'price', 'trade.date', 'side', 'cusip'];
const ROWS = [HEADINGS, [123, 1500, 30.1, excelDate('2027-01-15'), 'L', { value: 37833100, format: '000000000' }]];

/** `read` lets through any error but a refusal. What it does give must be canonical. */
const survives = (files, numRuns) =>
  fc.assert(
    fc.asyncProperty(files, async (file) => {
      const { values, findings } = await read(Buffer.from(file));
      for (const { message } of findings) expect(message).not.toMatch(/^$|undefined|\[object/);
      for (const row of values) {
        expect(row.quantity ?? '0').toMatch(/^-?\d+$/);
        expect(row.price ?? '0').toMatch(/^-?\d+(\.\d*[1-9])?$/);
        expect(row['trade.date'] ?? '2000-01-01').toMatch(/^\d{4}-\d\d-\d\d$/);
      }
    }),
    { numRuns: numRuns * FUZZ_TIMES },
  );

it('any bytes give rows or a finding', () =>
  survives(
    fc
      .tuple(fc.constantFrom('', 'PK\x03\x04', '{', 'member,price\n'), fc.uint8Array({ maxLength: 200 }))
      .map(([start, rest]) => Buffer.concat([Buffer.from(start), rest])),
    300,
  ));

it('a damaged CSV file gives rows or a finding', () => {
  const csv = `${HEADINGS}\n123,"1,500",$30.50,1/2/2027,L,="037833100"\n456,7,(0.25),15-Jan-27,borrow,x\n`;
  return survives(damaged(csv, [...'",;\t\r\n\0-./', '1e999', '99', 'sep=;\n']), 800);
});

it('damaged JSON gives rows or a finding', () => {
  const json = '[{"member":1,"price":30.5,"trade":{"date":"1/2/27"}},\n{"member":"2","quantity":1e3}]';
  return survives(damaged(json, [...'"{}[],:\\-.', 'e999999999', 'null', '/*']), 500);
});

it('a workbook with a damaged part gives rows or a finding', () => {
  let parts;
  workbook([{ rows: ROWS }], { edit: (all) => (parts = all) });
  const pieces = [...'<>"/&-.', '<row>', '</c>', '<c>', '1e999', '9999999999', '<![CDATA[', '<!--', '__proto__'];
  const edits = Object.keys(parts).map((path) => damaged(parts[path], pieces).map((xml) => ({ [path]: xml })));
  const files = fc
    .oneof(...edits, edits[1], edits[1], edits[1])
    .map((edit) => workbook([], { edit: () => ({ ...parts, ...edit }) }));
  return survives(files, 400);
});

it('a workbook with damaged bytes gives its own rows or none', () => {
  const sound = workbook([{ rows: ROWS }]);
  return fc.assert(
    fc.asyncProperty(fc.nat(sound.length - 1), fc.nat(255), async (at, byte) => {
      const { values, findings } = await read(Buffer.from(sound).fill(byte, at, at + 1));
      if (findings.length === 0) expect(values).toMatchObject([{ member: '00123', price: '30.1', cusip: '037833100' }]);
    }),
    { numRuns: 300 * FUZZ_TIMES },
  );
});
