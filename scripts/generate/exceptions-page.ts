import { type ExceptionKind, URGENCIES } from '#server/platform/exceptions/exception-kind';
import { declaredIn } from './declarations.js';
import { page } from './markdown.js';

export async function exceptionsPage(): Promise<Record<string, string>> {
  const declared = await declaredIn<Record<string, ExceptionKind>>(/\.exceptions\.js$/, 'kinds');
  const rank = ({ urgency }: ExceptionKind) => URGENCIES.indexOf(urgency);
  const entries = declared
    .flatMap((kinds) => Object.values(kinds))
    .sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, 'en'))
    .flatMap(({ name, urgency, meaning, runbook, mustBeSettled }) => [
      `## ${name}`,
      `Urgency: ${urgency}${mustBeSettled ? '; cannot be dismissed' : ''}. ${meaning}`,
      runbook,
    ]);
  const intro =
    '`GET /v1/exceptions` lists everything that needs a person, most urgent first. An exception resolves by itself when its cause goes. ' +
    'One that needs no action can be dismissed with a reason: `POST /v1/exceptions/{id}/dismiss`.';
  return { 'docs/reference/runbook.md': page('Runbook', intro, ...entries) };
}
