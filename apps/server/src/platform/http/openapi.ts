import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { z } from 'zod';
import { version } from '../process/version.js';
import { toJsonSchema } from './json-schema.js';
import { ProblemView } from './schemas.js';

type Content = Record<string, { schema: unknown }>;

interface Operation {
  responses: Record<string, { description: string; content?: Content }>;
  requestBody?: { content: Content };
  'x-downloads'?: string[];
}

const BINARY = { type: 'string', format: 'binary' };

export function openApiDocument(app: INestApplication): OpenAPIObject {
  const config = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Clearpost')
    .setDescription(
      'Post-trade instructions to OCC, and its reports back. `x-role` is the least role that a route needs.',
    )
    .setVersion(version)
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API key' })
    .build();
  const document = SwaggerModule.createDocument(app, config, {
    operationIdFactory: (controller, method) => `${controller.replace(/Controller$/, '')}_${method}`,
    standardSchemaConverter: (schema, { schemaType }) =>
      schema instanceof z.ZodType ? convert(schema, schemaType) : undefined,
  });
  const { components } = convert(ProblemView, 'output');
  const rooted = JSON.stringify(components).replaceAll('#/$defs/', '#/components/schemas/');
  Object.assign(document.components?.schemas ?? {}, JSON.parse(rooted));
  for (const path of Object.values(document.paths)) (Object.values(path) as Operation[]).forEach(complete);
  return document;
}

function convert(schema: z.ZodType, io: 'input' | 'output') {
  // Wrapped, so that a named schema becomes a component also when it stands alone.
  const { $defs: components = {}, items } = toJsonSchema(z.array(schema), io);
  return { schema: items, components };
}

/** Adds what Nest's decorators cannot say: a second media type for one status, and the problem of any failure. */
function complete(operation: Operation): void {
  const [success] = Object.values(operation.responses);
  for (const type of operation['x-downloads'] ?? []) {
    if (success) success.content = { ...success.content, [type]: { schema: BINARY } };
  }
  delete operation['x-downloads'];
  const form = operation.requestBody?.content['multipart/form-data'];
  if (form) form.schema = { type: 'object', properties: { file: BINARY }, required: ['file'] };
  const problem = { schema: { $ref: '#/components/schemas/Problem' } };
  operation.responses.default = {
    description: 'A refusal or failure.',
    content: { 'application/problem+json': problem },
  };
}
