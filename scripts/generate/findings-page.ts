import type { Catalogue } from '#libs/base/findings';
import { declaredIn } from './declarations.js';
import { page, table } from './markdown.js';

export async function findingsPage(): Promise<Record<string, string>> {
  const catalogues = await declaredIn<Catalogue>(/codes\.js$/, 'findings');
  const sections = catalogues
    .sort((a, b) => a.title.localeCompare(b.title, 'en'))
    .flatMap(({ title, meanings }) => [
      `## ${title}`,
      table(
        ['Code', 'Meaning'],
        Object.entries(meanings).map(([code, meaning]) => [`\`${code}\``, meaning]),
      ),
    ]);
  const intro =
    'A finding has a `severity` (`error` or `warning`), a `code`, a `message` and the `path` of the field as you wrote it. ' +
    'In a file it also has `line` and `column`, or `sheet` and `row`. Codes are stable; messages are for people.';
  return { 'docs/reference/findings.md': page('Finding codes', intro, ...sections) };
}
