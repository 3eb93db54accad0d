import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MAX_FINDINGS, FindingList, InputError } from '#libs/base/findings';
import { parseJson } from '#libs/occ/instructions';
import { anyInstruction, canonical, readAll, sample } from '../../../support/instructions.js';

const line = JSON.stringify(sample('exercise'));
const refusal = (input) => readAll(input).then(expect.unreachable, (error) => error.findings[0]);

const LAYOUTS = {
  'an array': (all) => JSON.stringify(all),
  'an indented array': (all) => JSON.stringify(all, null, 2),
  'JSON Lines': (all) => all.map((one) => `${JSON.stringify(one)}\r\n\r\n`).join(''),
  'files joined end to end': (all) => all.map((one) => `\uFEFF${JSON.stringify(one, null, '\t')}`).join(''),
};

it.each(Object.keys(LAYOUTS))('reads %s however its bytes arrive', (layout) =>
  fc.assert(
    fc.asyncProperty(
      fc.array(anyInstruction(), { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 1, max: 50 }),
      async (all, size) => {
        const bytes = Buffer.from(LAYOUTS[layout](all));
        const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
          bytes.subarray(at * size, (at + 1) * size),
        );
        expect((await readAll(pieces)).verdicts.map(({ instruction }) => instruction)).toEqual(all);
      },
    ),
    { numRuns: 20 },
  ),
);

it.each([
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
])('reads a file saved as %s', async (_, encode) => {
  const spread = sample('spread', { remarks: 'Société' });
  expect((await readAll([encode(JSON.stringify(spread))])).verdicts[0].instruction).toEqual(canonical(spread));
});

it('points at the key of a wrong value, and at the object that lacks one', async () => {
  const text = `[\n${line},\n  {"type": "exercise", "businessDate": "2026-12-21",\n "account": {"member": "x"},\n "instrument": "XYZ310117C00042500", "quantity": 1}]`;
  const { verdicts } = await readAll(text);
  expect(verdicts[1]).toMatchObject({ line: 3, column: 3, type: 'exercise' });
  expect(verdicts[1].findings).toMatchObject([
    { path: 'account.member', line: 4, column: 14 },
    { path: 'account.type', line: 4, column: 13 },
  ]);
});

it.each([
  ['cut off inside a string', line.slice(0, 30)],
  ['cut off after a comma', line.slice(0, line.indexOf(',') + 1)],
  ['lacking its last brace', line.slice(0, -1)],
  ['with a comma too many', line.replace(/}$/, ',}')],
  ['with single quotes', line.replaceAll('"', "'")],
])('lets a line %s spoil no other', async (_, broken) => {
  const { verdicts } = await readAll([line, broken, line].join('\n'));
  expect(verdicts.map(({ instruction, findings }) => instruction?.type ?? findings[0].code)).toEqual([
    'exercise',
    'malformed-json',
    'exercise',
  ]);
});

it.each([
  ['"quantity":25,"quantity":2500', 'repeated-field'],
  ['"quantity":25,"\\u0071uantity":2500', 'repeated-field'],
  ['"quantity":25.00000000000000001', 'inexact-number'],
  ['"quantity":1e999', 'inexact-number'],
  ['"quantity":1e-99999999999999999', 'inexact-number'],
])('does not guess at %s', async (written, code) => {
  const text = line.replace('"quantity":25', written);
  const [verdict] = (await readAll(text)).verdicts;
  expect(verdict).toMatchObject({ instruction: undefined, findings: [{ code, path: 'quantity', line: 1 }] });
  expect(() => parseJson(text)).toThrow(InputError);
});

it('takes a long number that reading does not change', () => {
  expect(parseJson('\uFEFF{"a":[42.50000000000000000000,2.5e1,0e5],"b":"1:2"}')).toEqual({
    a: [42.5, 25, 0],
    b: '1:2',
  });
});

it.each([
  ['an array cut short', `[${line},`, 'malformed-json'],
  ['an object cut short', `${line}\n${line.slice(0, 50)}`, 'malformed-json'],
  ['an array with a comma missing', `[${line}${line}]`, 'malformed-json'],
  ['an array of something else', '[1]', 'malformed-json'],
  ['a letter', 'Dear OCC,', 'unknown-format'],
])('refuses %s as a whole', async (_, text, code) => {
  expect(await refusal(text)).toMatchObject({ code, line: expect.any(Number) });
});

it.each(['', ' \n', '[]', '<FIXML/>'])('calls %j a file with no instruction', async (text) => {
  expect((await readAll(text)).fileFindings).toMatchObject([{ severity: 'error', code: 'no-instructions' }]);
});

it('refuses an endless instruction without reading on', async () => {
  function* endless() {
    yield Buffer.from('{"remarks":"');
    for (;;) yield Buffer.alloc(65_536, 'x');
  }
  expect(await refusal(endless())).toMatchObject({ code: 'instruction-too-large' });
});

it('refuses deep nesting without a crash', () => {
  expect(() => parseJson('['.repeat(100_000))).toThrow(/32 levels/);
  expect(() => parseJson('[}'.repeat(100_000))).toThrow(InputError);
});

describe('a list of findings', () => {
  it('lists an error that comes after more warnings than it holds, and says what it left out', () => {
    const list = new FindingList();
    const finding = (severity, line) => ({ severity, code: 'any', message: '', path: '', line });
    list.add(Array.from({ length: 3000 }, (_, index) => finding('warning', index + 1)));
    list.add([finding('error', 3001)]);
    expect(list.list()).toHaveLength(MAX_FINDINGS + 1);
    expect(list.list().slice(-2)).toMatchObject([
      { line: 3001 },
      { message: expect.stringContaining('3000 warnings') },
    ]);
  });
});
