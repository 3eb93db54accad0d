import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { AnswerEntry, ExpiryEntry, PublicationEntry, ReportEntry } from './entries.js';
import { type Premises, serial } from './premises.js';
import type { SimulatorRecord } from './record.js';
import type { SimulatedFile } from './stock-loan/index.js';
import { chanceFor, type Switches } from './switches.js';

const LABEL = '<!-- Made by the Clearpost simulator. This is not from OCC. -->\n';
export const FIXML_START_TAG =
  '<FIXML r="20030618" s="20040109" v="4.4" xr="FIA" xv="1.1" xmlns="http://www.fixprotocol.org/FIXML-4-4">';

const MAX_ANSWERS_A_FILE = 50_000;

type Plan = Pick<AnswerEntry, 'fate' | 'due' | 'rank'>;

/** Decides whether and when each answer goes out, and writes the files that the firm fetches. */
export class Outbox {
  private lastInOrder = 0;

  constructor(
    private readonly premises: Premises,
    private readonly record: SimulatorRecord,
  ) {}

  /** `lagMs` is the time that the contra firm takes. */
  plan({ number, says }: Pick<AnswerEntry, 'number' | 'says'>, switches: Switches, lagMs: number): Plan {
    const { drop, repeat, reorder, delayMs, rejectsOnly } = switches;
    const chance = chanceFor(switches, `answer ${number}`);
    const rank = reorder ? chance.next() : number;
    if (rejectsOnly && says !== 'rejected' && says !== 'refused') return { fate: 'withheld', due: [], rank };
    if (chance.chance(drop)) return { fate: 'dropped', due: [], rank };

    let first = Date.now() + chance.between(0, delayMs);
    if (!reorder) first = this.lastInOrder = Math.max(first, this.lastInOrder);
    const due = [first + lagMs];
    if (chance.chance(repeat)) due.push(first + lagMs + chance.between(0, delayMs));
    return { fate: 'send', due, rank };
  }

  /** One file, with one copy of each answer that is due by `time`. */
  send(time: number, at: Date): ReportEntry | undefined {
    this.release();
    const answers = [...this.record.unsent].filter(({ due, sentIn }) => due[sentIn.length]! <= time);
    if (answers.length === 0) return undefined;
    answers.sort((a, b) => a.rank - b.rank).splice(MAX_ANSWERS_A_FILE);

    const name = `simulator-answers-${serial(this.record.reports.length + 1)}.xml`;
    this.stage(
      name,
      answers.map(({ xml }) => xml),
    );
    this.record.append([{ entry: 'report', at: at.toISOString(), name, answers: answers.map(({ number }) => number) }]);
    this.release();
    // Nothing is left that a later answer could overtake.
    if (this.record.unsent.size === 0) this.lastInOrder = 0;
    return this.record.reports.at(-1);
  }

  /** Takes each file's messages by its name, and the entry that lists those names. */
  publish(files: Map<string, string[]>, entry: PublicationEntry | ExpiryEntry): void {
    this.release();
    for (const [name, messages] of files) this.stage(name, messages);
    this.record.append([entry]);
    this.release();
  }

  async sendStockLoan(file: SimulatedFile, member: string): Promise<string> {
    const name = `simulator-stock-loan-${member}-${file.name}`;
    await writeFile(join(this.premises.staging, name), labelled(file));
    this.move(name);
    return name;
  }

  private stage(name: string, messages: string[]): void {
    const lines = [FIXML_START_TAG, `<Batch TotMsg="${messages.length}">`, ...messages, '</Batch>', '</FIXML>'];
    writeFileSync(join(this.premises.staging, name), `${LABEL}${lines.join('\n')}\n`);
  }

  /** A report goes on record first, so that one cut off by a kill is put out late rather than twice or never. */
  private release(): void {
    const { reports, publications } = this.record;
    for (const name of [reports.at(-1)?.name, ...(publications.at(-1)?.files ?? [])])
      if (name && existsSync(join(this.premises.staging, name))) this.move(name);
  }

  private move(name: string): void {
    renameSync(join(this.premises.staging, name), join(this.premises.reports, name));
  }
}

function* labelled(file: SimulatedFile): Generator<string> {
  yield LABEL;
  yield* file.chunks();
}
