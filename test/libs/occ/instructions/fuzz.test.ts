import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isError } from '#libs/base/findings';
import { INSTRUCTION_TYPES, writeBatch } from '#libs/occ/instructions';
import { inPieces } from '../../../support/bytes.js';
import { damaged, FUZZ_TIMES } from '../../../support/damage.js';
import { canonical, readAll, sample } from '../../../support/instructions.js';

const numRuns = 400 * FUZZ_TIMES;
const SOUND = [sample('exercise', { reference: 'é "}]\\' }), sample('allocation'), sample('spread')];
const JSON_PIECES = [...'"{}[],:\\\n\r\uFEFF-.', '\n{', '\\u12', 'null', '1e999', '"__proto__":1,', '/*'];
const XML_PIECES = [...'<>/"= \n&-.', '<Pty/>', '</Batch>', '<Batch>', '<!--', '1e9', '__proto__'];

/** Lets through any error but a refusal. */
const outcome = (text, size?) =>
  readAll(inPieces(text, size)).catch((error) => {
    if (error.name !== 'InputError') throw error;
    return { refusal: error.findings[0] };
  });

it.each([
  ['a JSON array', JSON.stringify(SOUND, null, 1), JSON_PIECES],
  ['JSON Lines', SOUND.map((one) => JSON.stringify(one)).join('\n'), JSON_PIECES],
  ['a FIXML batch', writeBatch(INSTRUCTION_TYPES.map((type) => canonical(sample(type)))), XML_PIECES],
])('%s, damaged anywhere, gives valid instructions or errors, the same in any pieces', (_, sound, pieces) =>
  fc.assert(
    fc.asyncProperty(damaged(sound, pieces), fc.integer({ min: 1, max: 200 }), async (text, size) => {
      const [whole, split] = [await outcome(text), await outcome(text, size)];
      if (whole.refusal) return void expect(split.refusal).toBeDefined();
      expect(split).toEqual(whole);
      for (const { instruction, findings } of whole.verdicts) {
        expect(findings.some(isError)).toBe(!instruction);
        if (instruction) expect(canonical(instruction)).toEqual(instruction);
      }
    }),
    { numRuns },
  ),
);

it('what is taken from a damaged JSON array is what JSON.parse reads in it', () =>
  fc.assert(
    fc.asyncProperty(damaged(JSON.stringify(SOUND), JSON_PIECES), async (text) => {
      const { refusal, verdicts, fileFindings } = await outcome(text);
      if (refusal || fileFindings.some(isError) || verdicts.some(({ instruction }) => !instruction)) return;
      const expected = JSON.parse(text.replaceAll(/(?<=^|[[\],}])\uFEFF+/g, '')).map(canonical);
      expect(verdicts.map(({ instruction }) => instruction)).toEqual(expected);
    }),
    { numRuns },
  ));
