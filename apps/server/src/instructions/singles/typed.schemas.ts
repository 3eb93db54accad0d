import { z } from 'zod';
import { INSTRUCTION_TYPES } from '#libs/occ/instructions';

const MOST_FIELDS = 100;

export const TypedInstruction = z
  .strictObject({
    type: z.enum(INSTRUCTION_TYPES),
    fields: z
      .record(z.string().min(1).max(100), z.string().max(10_000))
      .refine((fields) => Object.keys(fields).length <= MOST_FIELDS, `Expected at most ${MOST_FIELDS} fields`)
      .describe('The text in each field, by its path, such as `account.member`.'),
  })
  .meta({ id: 'TypedInstruction' });
export type TypedInstruction = z.output<typeof TypedInstruction>;
