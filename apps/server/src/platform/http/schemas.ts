import { z } from 'zod';
import { isIsoDate } from '#libs/base/calendar';

/** A moment, sent as ISO 8601 in UTC. */
export const instant = z.date().meta({ type: 'string', format: 'date-time' });

export const isoDate = z.string().refine(isIsoDate, 'Expected a date as YYYY-MM-DD').meta({ format: 'date' });

export const id = z.string().regex(/^[1-9]\d{0,17}$/, 'Expected an id');

export const memberNumber = z
  .string()
  .regex(/^\d{1,5}$/, 'Expected a clearing member number of up to 5 digits')
  .overwrite((member) => member.padStart(5, '0'));

export const memberLimit = z
  .array(memberNumber)
  .min(1)
  .max(1000)
  .nullish()
  .describe('The only clearing members that it may see and act for; null for all.');

/** In a variable, a list of members may be read as numbers. */
export const memberSetting = z.union([memberNumber, z.int().transform(String).pipe(memberNumber)]);

/** Free text from a user. PostgreSQL can store neither NUL nor half a surrogate pair. */
export const text = (longest: number) =>
  z
    .string()
    .trim()
    .min(1)
    .max(longest)
    .refine((value) => !/[\0\p{Surrogate}]/u.test(value), 'Expected text without NUL or broken characters');

export const reason = text(500).describe('Why. It goes on record.');

export const ReasonBody = z.strictObject({ reason });
export type ReasonBody = z.output<typeof ReasonBody>;

/** A switch in a query string. */
export const flag = z.stringbool().default(false);

/** One of `values` in a query string, or several: with commas between, or by repeating the parameter. */
export const anyOf = <Value extends string>(values: readonly Value[]) =>
  z
    .preprocess((given) => (Array.isArray(given) ? given.join(',') : given), z.string())
    .transform((list) => list.split(','))
    .pipe(z.array(z.enum(values)))
    .describe(`One or more of ${values.join(', ')}, with commas between.`);

export const FindingView = z
  .object({
    severity: z.enum(['error', 'warning']),
    code: z.string(),
    message: z.string(),
    path: z.string(),
    line: z.int().optional(),
    column: z.int().optional(),
    sheet: z.string().optional(),
    row: z.int().optional(),
  })
  .meta({ id: 'Finding' });

export const ProblemView = z
  .looseObject({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    findings: z.array(FindingView),
  })
  .meta({ id: 'Problem', description: 'An RFC 9457 problem.' });

/** Extend it with the options of a route that takes a file. */
export const FileQuery = z.strictObject({
  name: text(255).optional().describe('The name of the file, for the record.'),
});
