import { quoted, type Finding } from '#libs/base/findings';
import { findings } from '../codes.js';
import type { FillReport } from '../report.js';

/** One event can reach FIX and BOE with time stamps a little apart. */
const SAME_EVENT_MS = 1000;

export const sameEvent = (a: FillReport, b: FillReport): boolean =>
  Math.abs(Date.parse(a.time) - Date.parse(b.time)) <= SAME_EVENT_MS;

/** Of reports in order of time, each source's last word, unless the other source has moved on since. */
export function latest(reports: readonly FillReport[]): FillReport[] {
  const last = reports.at(-1);
  const lastTimes = new Map(reports.map(({ source, time }) => [source, time]));
  return reports.filter((report) => last && report.time === lastTimes.get(report.source) && sameEvent(report, last));
}

/** Takes each field from whichever reports give it, and notes where they differ. */
export class Agreement {
  readonly conflicts: Finding[] = [];

  on<Name extends keyof FillReport>(name: Name, reports: readonly FillReport[]): FillReport[Name] | undefined {
    const first = reports.find((report) => report[name] !== undefined);
    const other = first && reports.find((report) => (report[name] ?? first[name]) !== first[name]);
    if (other) {
      const [one, another] = [first, other].map((report) => `${quoted(report[name])} in ${describe(report)}`);
      const message = `${name} is ${one}, but ${another}. Ask the exchange which is right, and allocate it by hand.`;
      this.conflicts.push(findings.error('fill-conflict', name, message));
    }
    return first?.[name];
  }
}

const describe = ({ source, type, time }: FillReport): string =>
  `the ${source.toUpperCase()} ${type.replace('fill-', '')} of ${time}`;
