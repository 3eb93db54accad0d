import { instructionSchema, instructionsXsd } from '#libs/occ/instructions';

export const instructionSchemas = (): Record<string, string> => ({
  'schemas/instruction.schema.json': `${JSON.stringify(instructionSchema('input'), null, 2)}\n`,
  'schemas/instructions.xsd': instructionsXsd(),
});
