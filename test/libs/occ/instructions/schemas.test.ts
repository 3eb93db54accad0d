import formats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import {
  checkInstruction,
  INSTRUCTION_TYPES,
  instructionSchema,
  instructionsXsd,
  TYPE_DESCRIPTORS,
  writeBatch,
} from '#libs/occ/instructions';
import { anyFieldsOf, anyInstruction, BUSINESS_DATE, canonical, sample } from '../../../support/instructions.js';

describe('the JSON Schemas', () => {
  const compile = (form) => formats(new Ajv2020({ strict: true })).compile(instructionSchema(form));
  const [isInput, isCanonical] = [compile('input'), compile('canonical')];

  it.each(INSTRUCTION_TYPES)('pass what may be handed in as %s, and what comes back', (type) => {
    expect(isInput(sample(type, { businessDate: undefined }))).toBe(true);
    fc.assert(
      fc.property(anyFieldsOf(type), (given) => {
        const { instruction } = checkInstruction(given);
        expect(isInput(given)).toBe(true);
        if (instruction) expect([isInput(instruction), isCanonical(instruction)]).toEqual([true, true]);
      }),
      { numRuns: 50 },
    );
  });

  it.each(INSTRUCTION_TYPES)('refuse a wrong value in any field of the %s, as the checker does', (type) => {
    for (const { path } of [...TYPE_DESCRIPTORS[type].fields, { path: 'surplus' }]) {
      for (const wrong of [path === 'residual' ? '--1' : -1, '9'.repeat(1001), 'a\u0000', []]) {
        const given = structuredClone(canonical(sample(type)));
        const [key, inner] = path.split('.');
        given[key] = inner ? { ...given[key], [inner]: wrong } : wrong;
        expect([path, isInput(given), checkInstruction(given).instruction]).toEqual([path, false, undefined]);
      }
    }
  });

  it('tell what is canonical from what is only accepted', () => {
    expect(isCanonical(sample('do-not-exercise'))).toBe(false);
    expect(isCanonical(sample('cmta-transfer', { tradeType: 'transfer', price: '3.150' }))).toBe(false);
  });
});

it('describes its fields as plain data', () => {
  expect(JSON.parse(JSON.stringify(TYPE_DESCRIPTORS))).toEqual(TYPE_DESCRIPTORS);
});

describe('the XSD, by libxml2', () => {
  const errorsIn = async (xml) => (await validateXML({ xml, schema: instructionsXsd() })).errors;

  it('passes whatever is written', async () => {
    const instructions = fc.sample(anyInstruction({ businessDate: BUSINESS_DATE }), 500);
    expect(await errorsIn(writeBatch(instructions))).toEqual([]);
  });

  it.each([
    ['Long="25"', 'Long="10000000"'],
    ['OCXXXX', 'OCXXX'],
    ['StrkPx', 'strkpx'],
    [/<Instrmt.*?>/, ''],
    [' TotMsg="1"', ''],
  ])('refuses a batch whose %s is written "%s"', async (old, fresh) => {
    expect(await errorsIn(writeBatch([canonical(sample('exercise'))]).replace(old, fresh))).not.toEqual([]);
  });
});
