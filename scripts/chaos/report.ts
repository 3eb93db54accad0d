import { groupBy } from '#libs/base/collections';
import type { Outcome } from './run.js';

const VIOLATIONS_SHOWN = 5;

const tally = (names: string[]) =>
  [...groupBy(names.toSorted(), (name) => name)].map(([name, { length }]) => `${length} ${name}`).join(', ');

export function report({ faults, evidence, verdict, repeatedRequests, refusedStarts }: Outcome): string {
  const { firm, simulator, service } = evidence;
  const count = (wanted: string) =>
    service.events.filter(({ subject, action }) => subject === 'batch' && action === wanted).length;
  const counts = {
    Faults: `${faults.length}: ${tally(faults.map(({ kind }) => kind))}`,
    'At an SFTP step': faults.filter(({ atStep }) => atStep).length,
    Instructions: `${firm.submissions.length}: ${tally(service.instructions.map(({ status }) => status))}`,
    Batches: `${service.batches.length}, of which ${count('unconfirmed')} were unconfirmed for a time, and ${count('not-sent')} sent again by the operator`,
    'Missed files': service.events.filter(({ action, data }) => action === 'raised' && data?.kind === 'dds-file-missed')
      .length,
    Answers: simulator.messages.flatMap(({ answers }) => answers).length,
    'Stock-loan files': firm.stockLoanFiles.length,
    Events: service.events.length,
    'Repeated requests': repeatedRequests,
    'Refused starts': refusedStarts,
  };
  const promises = Object.entries(verdict).flatMap(([promise, violations]) => [
    violations.length ? `FAILED  ${promise} (${violations.length})` : `ok      ${promise}`,
    ...violations.slice(0, VIOLATIONS_SHOWN).map((violation) => `          ${violation}`),
  ]);
  return [...Object.entries(counts).map(([name, count]) => `${name.padEnd(19)}${count}`), '', ...promises].join('\n');
}
