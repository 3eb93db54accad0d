import { Controller, Get, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { MEDIA_TYPES } from '#libs/files/tabular';
import { instructionTemplate } from '#libs/occ/instruction-tables';
import { INSTRUCTION_TYPES, type InstructionType, TYPE_DESCRIPTORS } from '#libs/occ/instructions';
import { download, TABLE_TYPES } from '../../platform/http/download.js';
import { inMemory, ListQuery } from '../../platform/http/listing.js';
import { ListRoute, Route } from '../../platform/http/route.js';
import { InstructionTypeView } from '../lifecycle/instructions.schemas.js';

const TemplateQuery = z.strictObject({ format: z.enum(['csv', 'xlsx']).default('csv') });

@Controller('v1/instruction-types')
export class InstructionTypesController {
  @Get()
  @ListRoute({
    summary: 'The instruction types, with their fields and rules',
    role: 'viewer',
    item: InstructionTypeView,
  })
  list(@Query({ schema: ListQuery }) query: ListQuery) {
    return inMemory(Object.values(TYPE_DESCRIPTORS), query);
  }

  @Get(':type/template')
  @Route({ summary: 'An empty table with the headings of a type', role: 'viewer', downloads: TABLE_TYPES })
  template(
    @Param('type', { schema: z.enum(INSTRUCTION_TYPES) }) type: InstructionType,
    @Query({ schema: TemplateQuery }) { format }: z.output<typeof TemplateQuery>,
  ) {
    return download(instructionTemplate(format, [type]), `${type}.${format}`, MEDIA_TYPES[format]);
  }
}
