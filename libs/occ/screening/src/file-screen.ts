import { hash } from 'node:crypto';
import { Calendar } from '#libs/base/calendar';
import type { Finding, Place } from '#libs/base/findings';
import type { Instruction } from '#libs/occ/instructions';
import { findings } from './codes.js';
import { closedBusinessDate, wrongDayOfExercise } from './dates.js';
import { DeclaredPositions, isDeclaration, type SecondDeclaration } from './declarations.js';
import { unknownMember } from './members.js';
import { effectOf, labelOf, likelyDuplicate, positionOf, repeatedAllocationId } from './repeats.js';

/** As many as the service takes in one upload by default. It bounds the memory of a longer file. */
const MOST_REMEMBERED = 250_000;

export interface ScreenOptions {
  calendar?: Calendar;
  members?: string[];
  secondDeclaration?: SecondDeclaration;
}

const digest = (value: unknown) => hash('sha1', JSON.stringify(value), 'base64');

/** What the service's intake would say of a file's instructions if its database were empty. All are warnings. */
export class FileScreen {
  private readonly calendar: Calendar;
  private readonly declared: DeclaredPositions;
  private readonly firstWith = new Map<string, Place>();
  private readonly dates = new Set<string>();
  private count = 0;

  constructor(private readonly options: ScreenOptions = {}) {
    this.calendar = options.calendar ?? new Calendar();
    this.declared = new DeclaredPositions(options.secondDeclaration ?? 'unknown');
  }

  /** In the file's order. One that still lacks its business date is only compared with the others. */
  admit(instruction: Instruction, place: Place): Finding[] {
    return [
      ...unknownMember(instruction.account.member, this.options.members ?? []),
      ...this.compare(instruction, place),
      ...(instruction.businessDate ? this.checkDates(instruction) : []),
    ].map((finding) => ({ ...finding, ...place }));
  }

  private checkDates(instruction: Instruction): Finding[] {
    const { businessDate } = instruction;
    const found = wrongDayOfExercise(instruction, this.calendar);
    if (this.dates.has(businessDate)) return found;
    this.dates.add(businessDate);
    return [...closedBusinessDate(businessDate, this.calendar, 'warning', 'Give a day on which it is open.'), ...found];
  }

  private compare(instruction: Instruction, place: Place): Finding[] {
    const found: Finding[] = [];
    if (++this.count === MOST_REMEMBERED + 1) {
      const message = `From here on, instructions are checked for repeats of the first ${MOST_REMEMBERED} only. Split the file to check them all.`;
      found.push(findings.warning('not-compared', '', message));
    }
    const twin = this.earlier(effectOf(instruction), place);
    if (twin) found.push(likelyDuplicate(twin));
    if ('allocationId' in instruction) {
      const namesake = this.earlier([instruction.type, instruction.account.member, instruction.allocationId], place);
      if (namesake) found.push(repeatedAllocationId(instruction, namesake));
    }
    if (isDeclaration(instruction)) {
      const position = digest([positionOf(instruction), instruction.businessDate]);
      found.push(...this.declared.judge(position, instruction));
      if (this.count <= MOST_REMEMBERED) this.declared.note(position, instruction, named(place));
    }
    return found;
  }

  private earlier(content: unknown, place: Place): string | undefined {
    const key = digest(content);
    const first = this.firstWith.get(key);
    if (!first && this.count <= MOST_REMEMBERED) this.firstWith.set(key, place);
    return first && named(first);
  }
}

const named = (place: Place) => labelOf(place) ?? 'an earlier instruction of this file';
