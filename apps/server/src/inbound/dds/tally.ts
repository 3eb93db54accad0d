import { InputError } from '#libs/base/findings';
import { findings } from '../files/codes.js';
import { type Counts, noCounts } from '../files/counts.js';
import { type MessageType, PUBLIC_TYPES } from './message-types.js';
import type { Heading } from './rows.js';
import type { Decision, Version } from './versions.js';

const MOST_GROUPS = 100_000;
/** Only an unknown message can name more, and a group's members must fit an index entry. */
export const MOST_MEMBERS = 100;

/** What a file changed among the messages of one type and business date that name the same members. */
export interface MessageChange {
  type: MessageType;
  /** Absent only for unknown messages that give none. */
  businessDate: string | undefined;
  /** In order: both firms of a trade, the holder of a position, nobody for a price. */
  members: string[];
  new: number;
  corrected: number;
  /** Versions that a correction replaced. The correction itself may name other members. */
  superseded: number;
  /** The change in how many of them only a limited key has vouched for. */
  limited?: number;
}

/** What became of a file's messages. */
export class Tally {
  readonly counts: Record<string, Counts> = {};
  private readonly groups = new Map<string, MessageChange>();

  add({ heading, outcome, added, replaced, retyped, wasVouched }: Decision): void {
    (this.counts[heading.type] ??= noCounts())[outcome]++;
    const group = this.group(heading, heading.members);
    if (outcome === 'new' || outcome === 'corrected') group[outcome]++;
    if (added?.memberLimit && outcome !== 'outdated' && !wasVouched) group.limited = (group.limited ?? 0) + 1;
    for (const version of replaced) this.supersede(heading, version, !wasVouched);
    for (const version of retyped ?? []) this.supersede(heading, version, Boolean(version.memberLimit));
  }

  private supersede({ businessDate }: Heading, { type, members }: Version, wasLimited: boolean): void {
    const group = this.group({ type, businessDate }, members);
    group.superseded++;
    if (wasLimited) group.limited = (group.limited ?? 0) - 1;
  }

  changes(): MessageChange[] {
    return [...this.groups.values()].filter((group) => group.new || group.corrected || group.superseded);
  }

  businessDates(): string[] {
    return [...new Set([...this.groups.values()].flatMap(({ businessDate }) => businessDate ?? []))].sort();
  }

  members(): string[][] {
    const named = [...this.groups.values()].filter(({ type }) => !PUBLIC_TYPES.includes(type));
    const hasSetAside = Object.values(this.counts).some(({ setAside }) => setAside);
    return [...named.map(({ members }) => members), ...(hasSetAside ? [[]] : [])];
  }

  private group({ type, businessDate }: Pick<Heading, 'type' | 'businessDate'>, all: string[]): MessageChange {
    const members = all.slice(0, MOST_MEMBERS);
    const key = `${businessDate} ${type} ${members.join()}`;
    const known = this.groups.get(key);
    if (known) return known;
    if (this.groups.size === MOST_GROUPS) {
      const message = `The file has more than ${MOST_GROUPS} combinations of business date, type and member. Split it by date.`;
      throw new InputError(findings.error('too-many-reports', '', message));
    }
    const group = { type, businessDate, members, new: 0, corrected: 0, superseded: 0 };
    this.groups.set(key, group);
    return group;
  }
}
