import { setImmediate as breathe } from 'node:timers/promises';
import { FindingList, type Finding, hasErrors, InputError, isError, type Place } from '#libs/base/findings';
import { readInstructionFile } from '#libs/occ/instruction-tables';
import { type CheckOptions, type InstructionType } from '#libs/occ/instructions';
import type { SpooledFile } from '../../platform/archive/spooled-file.js';
import { Candidate, type Submitter } from '../intake/candidate.js';
import { findings } from './codes.js';
import type { Counts, VerdictView } from './uploads.schemas.js';

/** Past this many findings, each further bad instruction keeps only its first error. */
const DETAILED_FINDINGS = 20_000;

/** What the upload says for instructions that do not. */
export interface Defaults {
  businessDate: string;
  type?: InstructionType;
}

interface Entry {
  place: Place;
  type?: InstructionType;
  /** Shared with the candidate, so that screening adds to it. */
  findings: Finding[];
  candidate?: Candidate;
}

type Outcome = (candidate: Candidate) => Pick<VerdictView, 'outcome' | 'instructionId' | 'summary' | 'stake'>;

/** A file of instructions, read to its end. */
export class Reading {
  private readonly entries: Entry[] = [];
  readonly fileFindings: Finding[] = [];

  static async of(
    file: SpooledFile,
    options: CheckOptions & Defaults,
    submitter: Submitter,
    limit: number,
  ): Promise<Reading> {
    const reading = new Reading();
    let found = 0;
    try {
      for await (const { verdicts, fileFindings } of readInstructionFile(file.read(), options)) {
        reading.fileFindings.push(...fileFindings);
        for (const { instruction, type, line, sheet, row, findings: all } of verdicts) {
          const place = { line, sheet, row };
          const kept =
            (found += all.length) > DETAILED_FINDINGS && !instruction ? all.filter(isError).slice(0, 1) : all;
          reading.entries.push({
            place,
            type,
            findings: kept,
            candidate: instruction && new Candidate(instruction, kept, submitter, place),
          });
        }
        if (reading.entries.length > limit) throw tooMany(limit);
        await breathe();
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reading.entries.length = 0;
      reading.fileFindings.push(...error.findings);
    }
    return reading;
  }

  candidates(): Candidate[] {
    return this.entries.flatMap(({ candidate }) => candidate ?? []);
  }

  /** What may be queued: nothing if the file itself is at fault, or, unless `partial`, if any instruction is. */
  takeable(partial: boolean): Candidate[] {
    const valid = this.candidates().filter(({ findings }) => !hasErrors(findings));
    return hasErrors(this.fileFindings) || (!partial && valid.length < this.entries.length) ? [] : valid;
  }

  report(outcomeOf: Outcome): { counts: Counts; findings: Finding[]; verdicts: VerdictView[] } {
    const listed = new FindingList();
    listed.add(this.fileFindings);
    const verdicts = this.entries.map(({ place, type, findings, candidate }, index): VerdictView => {
      listed.add(findings);
      const outcome = candidate && !hasErrors(findings) ? outcomeOf(candidate) : { outcome: 'invalid' as const };
      return { number: index + 1, ...place, ...outcome, type, reference: candidate?.instruction.reference, findings };
    });
    return { counts: count(verdicts), findings: listed.list(), verdicts };
  }
}

function count(verdicts: VerdictView[]): Counts {
  const having = (wanted: VerdictView['outcome']) => verdicts.filter(({ outcome }) => outcome === wanted).length;
  return {
    total: verdicts.length,
    invalid: having('invalid'),
    withWarnings: verdicts.filter(({ outcome, findings }) => outcome !== 'invalid' && findings.length).length,
    queued: having('queued'),
    pendingApproval: having('pending-approval'),
  };
}

function tooMany(limit: number): InputError {
  const message = `The file holds more than ${limit} instructions. Split it, or raise CLEARPOST_INSTRUCTIONS_MAX_PER_UPLOAD.`;
  return new InputError(findings.error('too-many-instructions', '', message));
}
