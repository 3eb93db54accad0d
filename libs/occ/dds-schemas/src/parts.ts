import { z } from 'zod';

export const text = (description: string) => z.string().describe(description);
export const date = (description: string) => z.iso.date().describe(description);
export const decimal = (description: string) =>
  z
    .string()
    .regex(/^-?\d+(\.\d+)?$/)
    .describe(description);
export const count = (description: string) => z.int().nonnegative().describe(description);

export const businessDate = date("The clearing business date: the message's own, or else its batch's.");
export const reportId = text("OCC's id for the message. It recurs across types and days.");
export const transactionTime = z.iso.datetime().describe('When OCC processed it, in UTC.');
const member = text('The clearing member number, five digits.');
export const clearingGroup = text('The clearing organization: OCC.');
export const effect = z.enum(['open', 'close']);

export const account = z.object({
  member,
  type: text('C for customer, F for firm, M for market maker.'),
  subAccount: z.string().optional(),
});

export const instrument = z.object({
  symbol: z.string(),
  kind: z.enum(['call', 'put', 'future']),
  contractDate: z.iso.date(),
  strike: decimal('Options only.').optional(),
});

export const xmlElement = z
  .object({
    name: z.string(),
    attributes: z.record(z.string(), z.string()),
    get children(): z.ZodArray<typeof xmlElement> {
      return z.array(xmlElement);
    },
    text: z.string().optional(),
  })
  .meta({ id: 'XmlElement' });

export const unknown = z
  .array(
    z.object({
      path: text('Where it stood in the message, such as `RptSide[2]/@Txt`.'),
      value: text('An attribute or text, as written.').optional(),
      element: xmlElement.optional(),
    }),
  )
  .describe('Whatever else the message holds. OCC adds tags without notice.')
  .optional();
