import { ROLES } from '#server/platform/http/caller';
import type { Contract } from './contract.js';
import type { Operation } from './openapi.js';
import { type Comparison, schemaChanges } from './schema-changes.js';

type Components = Omit<Comparison, 'direction'>;
type Content = NonNullable<Operation['requestBody']>['content'];

/** What would break a program written against a release. Additions are no break, new values in an answer among them. */
export function breakingChanges(released: Contract, current: Contract): string[] {
  const components = { before: released.openApi.components.schemas, after: current.openApi.components.schemas };
  const routes = Object.entries(released.openApi.paths).flatMap(([path, operations]) =>
    Object.entries(operations).flatMap(([method, before]) => {
      const after = current.openApi.paths[path]?.[method];
      const changes = after ? operationChanges(before, after, components) : ['is gone'];
      return changes.map((change) => `${method.toUpperCase()} ${path} ${change}`);
    }),
  );
  return [
    ...released.names.filter((name) => !current.names.includes(name)).map((name) => `${name} is gone`),
    ...routes,
  ];
}

function operationChanges(before: Operation, after: Operation, components: Components): string[] {
  const rank = (operation: Operation) => (ROLES as readonly string[]).indexOf(operation['x-role']);
  const needsMore = rank(after) > rank(before) || (after['x-firm-wide'] && !before['x-firm-wide']);
  const input = { ...components, direction: 'input' } as const;
  return [
    ...(needsMore ? ['needs more rights'] : []),
    ...schemaChanges(parametersOf(before), parametersOf(after), input, 'parameters'),
    ...contentChanges(before.requestBody?.content, after.requestBody?.content, input, 'body'),
    ...Object.entries(before.responses).flatMap(([status, { content }]) => {
      const response = after.responses[status];
      return response
        ? contentChanges(content, response.content, { ...components, direction: 'output' }, status)
        : [`no longer answers ${status}`];
    }),
  ];
}

const parametersOf = ({ parameters = [] }: Operation) => ({
  type: 'object' as const,
  properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
  required: parameters.filter(({ required }) => required).map(({ name }) => name),
});

function contentChanges(before: Content = {}, after: Content = {}, how: Comparison, path: string): string[] {
  return Object.entries(before).flatMap(([type, { schema }]) =>
    after[type] ? schemaChanges(schema, after[type].schema, how, path) : [`${path} is no longer ${type}`],
  );
}
