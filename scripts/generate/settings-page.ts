import { VARIABLES } from '#server/settings';
import { page, table } from './markdown.js';

export function settingsPage(): Record<string, string> {
  const rows = VARIABLES.map(({ name, path, schema }) => {
    const initial: unknown = schema.safeParse(undefined).data;
    return [
      `\`${name}\``,
      `\`${path.join('.')}\``,
      initial === undefined ? '' : `\`${JSON.stringify(initial)}\``,
      schema.description ?? '',
    ];
  });
  const intro =
    'Settings come from variables, or from one JSON file named by `--config` or `CLEARPOST_CONFIG`; a variable wins over the file. ' +
    'In a variable, a list is written with commas and an object as JSON. All are checked at start, and a misspelt name is refused. ' +
    'Every node on one database should have the same settings, apart from its address.';
  return {
    'docs/reference/settings.md': page(
      'Settings',
      intro,
      table(['Variable', 'In the file', 'Default', 'Meaning'], rows),
    ),
  };
}
