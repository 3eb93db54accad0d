import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { INSTRUCTION_TYPES, writeBatch } from '#libs/occ/instructions';
import { clearpost } from '../support/command.js';
import { BUSINESS_DATE, canonical, sample } from '../support/instructions.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const lines = (...instructions) => instructions.map((instruction) => `${JSON.stringify(instruction)}\n`).join('');
const expiring = (it) => ({ ...it, instrument: { ...canonical(it).instrument, contractDate: BUSINESS_DATE } });
const everyType = INSTRUCTION_TYPES.map((type) => (type.endsWith('-exercise') ? expiring(sample(type)) : sample(type)));
const manyExercises = Array.from({ length: 2000 }, (_, at) => sample('exercise', { quantity: 100 + at }));

describe('clearpost validate', () => {
  it('counts each type, and dates instructions that have no date', async () => {
    const input = lines(...everyType.map((instruction) => ({ ...instruction, businessDate: undefined })));
    const { code, stdout } = await clearpost(['validate', '-', '--json', '--business-date', BUSINESS_DATE], { input });
    const counts = Object.fromEntries(INSTRUCTION_TYPES.map((type) => [type, 1]));
    expect([code, JSON.parse(stdout)]).toEqual([0, { valid: true, counts, findings: [] }]);
  });

  it('shows file, line, column, the offending text and the fix', async () => {
    const file = scratchFile(
      'day.json',
      JSON.stringify(sample('exercise', { quantity: 0 }), null, 2).replaceAll('\n', '\r\n'),
    );
    const { code, stdout } = await clearpost(['validate', file]);
    expect(code).toBe(1);
    expect(stdout.split('\n')).toEqual([
      `${file}:15:3: error: quantity: Quantity 0 is not allowed. Give a whole number from 1 to 9999999, in digits alone. [out-of-range]`,
      '  15 |   "quantity": 0',
      '     |   ^',
      'Not valid: 1 error, 0 warnings in 1 exercise.',
      '',
    ]);
  });

  it('quotes only the spot in a long one-line file, with no control character', async () => {
    const instructions = [...manyExercises, sample('spread', { remarks: '\u009b2J' }), sample('exercise')];
    const { stdout } = await clearpost(['validate', '-'], { input: JSON.stringify(instructions) });
    const [, text, caret] = stdout.split('\n');
    expect(text.slice(caret.indexOf('^'))).toMatch(/^"remarks":"\uFFFD2J".*…$/);
    expect(text.length).toBeLessThan(120);
    expect(stdout).not.toContain('\u009b');
  });

  it('answers in JSON even when the file cannot be read', async () => {
    const { code, stdout } = await clearpost(['validate', '-', '--json'], { input: '<FIXML><Batch>' });
    expect([code, JSON.parse(stdout)]).toMatchObject([1, { valid: false, findings: [{ code: 'truncated-xml' }] }]);
  });

  it('passes what the service would date itself, but not FIXML with no date', async () => {
    const input = lines(...everyType.map((instruction) => ({ ...instruction, businessDate: undefined })));
    const warned = JSON.parse((await clearpost(['validate', '-', '--json'], { input })).stdout);
    expect(warned).toMatchObject({ valid: true, findings: [{ severity: 'warning', code: 'no-business-date' }] });
    expect(await clearpost(['build', '-'], { input })).toMatchObject({ code: 1, stdout: '' });
    const fixml = writeBatch([canonical(sample('exercise'))]).replace(/ BizDt="[^"]*"/g, '');
    expect((await clearpost(['validate', '-'], { input: fixml })).code).toBe(1);
  });

  it('only warns of two business dates, and of a reference used twice', async () => {
    const first = sample('exercise', { reference: 'A1' });
    const input = lines(first, { ...first, businessDate: '2026-12-22' }, first);
    const { code, stdout } = await clearpost(['validate', '-', '--json'], { input });
    expect([code, JSON.parse(stdout).findings]).toMatchObject([
      0,
      [
        { code: 'mixed-business-dates', line: 2 },
        { code: 'repeated-reference', line: 3 },
        { code: 'likely-duplicate', line: 3 },
      ],
    ]);
  });

  it.each([
    [['no-such-file.json'], 'no such file'],
    [['.'], 'is a folder'],
    [['-', '--business-date', '12/21/2026'], 'YYYY-MM-DD'],
    [['-', '--extra-exchanges', 'miax'], 'not a MIC'],
  ])('calls %j a wrong call', async (args, cause) => {
    expect(await clearpost(['validate', ...args])).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  });
});

describe('clearpost build', () => {
  it('prints one batch, and leaves no temporary file', async () => {
    const TMPDIR = scratchFolder();
    const result = await clearpost(['build', '-'], { input: lines(...everyType), env: { TMPDIR } });
    expect(result).toEqual({ code: 0, stdout: writeBatch(everyType.map(canonical)), stderr: '' });
    expect(readdirSync(TMPDIR)).toEqual([]);
  });

  it('puts a FIXML file on a single line, with its warnings apart', async () => {
    const instructions = everyType.map(canonical);
    const input = writeBatch(instructions).replaceAll('><', '>\n<');
    const { stdout, stderr } = await clearpost(['build', '-', '--single-line'], { input });
    expect(stdout).toBe(writeBatch(instructions, { singleLine: true }));
    expect(stderr.match(/message-spans-lines/g)).toHaveLength(1);
  });

  it.each([
    ['has an error', { quantity: 0 }, 'out-of-range'],
    ['has another date', { businessDate: '2026-12-22' }, 'mixed-business-dates'],
  ])('prints nothing when the last of many %s', async (_, changes, code) => {
    const input = lines(...manyExercises, sample('exercise', changes));
    const result = await clearpost(['build', '-'], { input });
    expect(result).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(`^<stdin>:2001:.*${code}`) });
  });
});
