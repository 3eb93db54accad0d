import { readFileSync } from 'node:fs';
import type { JsonSchema } from '#server/platform/http/json-schema';

export interface Operation {
  'x-role': string;
  'x-firm-wide': boolean;
  parameters?: { name: string; in: string; required?: boolean; schema: JsonSchema }[];
  requestBody?: { content: Record<string, { schema: JsonSchema }> };
  responses: Record<string, { content?: Record<string, { schema: JsonSchema }> }>;
}

export interface OpenApi {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, JsonSchema> };
}

export const readOpenApi = (): OpenApi => JSON.parse(readFileSync('schemas/openapi.json', 'utf8')) as OpenApi;

type Parameters = NonNullable<Operation['parameters']>;

/** The path and parameters of each list that can be asked for as it is. */
export const plainLists = (): [string, Parameters][] =>
  Object.entries(readOpenApi().paths)
    .map(([path, { get }]): [string, Parameters] => [path, get?.parameters ?? []])
    .filter(
      ([, parameters]) =>
        parameters.some(({ name }) => name === 'cursor') && !parameters.some(({ required }) => required),
    );
