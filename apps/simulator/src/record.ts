import { appendFileSync, createReadStream, statSync, truncateSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { chunked } from '#libs/base/collections';
import { Ledger } from './clearing/ledger.js';
import type {
  AnswerEntry,
  Entry,
  ExpiryEntry,
  FileEntry,
  MessageEntry,
  PublicationEntry,
  ReportEntry,
} from './entries.js';

const ENTRIES_A_WRITE = 5000;

export type Answer = AnswerEntry & { sentIn: string[] };
export type Message = MessageEntry & { answers: Answer[] };

/**
 * All that the simulator has received, decided and sent, as JSON Lines and in memory. It is the simulator's only state.
 * Messages and answers count once the entry that follows them is written, so a kill never leaves half a file on record.
 */
export class SimulatorRecord {
  readonly files: FileEntry[] = [];
  readonly messages: Message[] = [];
  readonly answers: Answer[] = [];
  readonly reports: ReportEntry[] = [];
  readonly publications: (PublicationEntry | ExpiryEntry)[] = [];
  readonly expiries: ExpiryEntry[] = [];
  /** The answers of which a copy has yet to go out. */
  readonly unsent = new Set<Answer>();
  readonly ledger = new Ledger();
  private bytes = 0;

  private constructor(readonly path: string) {}

  /** Changes nothing, so another process may read the record of a running simulator. */
  static async read(path: string): Promise<SimulatorRecord> {
    const record = new SimulatorRecord(path);
    const size = statSync(path, { throwIfNoEntry: false })?.size;
    if (!size) return record;

    let bytes = 0;
    let uncommitted: Entry[] = [];
    for await (const line of createInterface(createReadStream(path, { end: size - 1 }))) {
      bytes += Buffer.byteLength(line) + 1;
      if (bytes > size) break;
      const entry = JSON.parse(line) as Entry;
      uncommitted.push(entry);
      if (entry.entry === 'message' || entry.entry === 'answer') continue;
      record.remember(uncommitted, bytes);
      uncommitted = [];
    }
    return record;
  }

  get isEmpty(): boolean {
    return this.bytes === 0;
  }

  append(entries: Entry[]): void {
    // What a kill or a full disk left unfinished goes first.
    if (statSync(this.path, { throwIfNoEntry: false })) truncateSync(this.path, this.bytes);
    for (const some of chunked(entries, ENTRIES_A_WRITE)) {
      const lines = some.map((entry) => `${JSON.stringify(entry)}\n`);
      appendFileSync(this.path, lines.join(''));
    }
    this.remember(entries, statSync(this.path).size);
  }

  private remember(entries: Entry[], bytes: number): void {
    this.bytes = bytes;
    for (const entry of entries) {
      if ('changes' in entry) this.ledger.apply(entry.changes);
      if (entry.entry === 'file') this.files.push(entry);
      if (entry.entry === 'message') this.messages.push({ ...entry, answers: [] });
      if (entry.entry === 'answer') this.rememberAnswer({ ...entry, sentIn: [] });
      if (entry.entry === 'report') this.rememberReport(entry);
      if (entry.entry === 'publication' || entry.entry === 'expiry') this.publications.push(entry);
      if (entry.entry === 'expiry') this.expiries.push(entry);
    }
  }

  private rememberAnswer(answer: Answer): void {
    this.answers.push(answer);
    if (answer.message) this.messages[answer.message - 1]?.answers.push(answer);
    if (answer.due.length > 0) this.unsent.add(answer);
  }

  private rememberReport(report: ReportEntry): void {
    this.reports.push(report);
    for (const number of report.answers) {
      const answer = this.answers[number - 1]!;
      if (answer.sentIn.push(report.name) === answer.due.length) this.unsent.delete(answer);
    }
  }
}
