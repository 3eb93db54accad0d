import { z } from 'zod';
import { ddsRecordSchema } from '#libs/occ/dds-schemas';

export function ddsSchema(): Record<string, string> {
  // As input, objects stay open: a later release may add fields.
  const schema = z.toJSONSchema(ddsRecordSchema.meta({ title: 'A DDS record' }), { io: 'input' });
  return { 'schemas/dds-record.schema.json': `${JSON.stringify(schema, null, 2)}\n` };
}
