import { Injectable } from '@nestjs/common';
import { FindingList } from '#libs/base/findings';
import { fillsFormat, type PassedOver, readFills } from '#libs/cfe';
import type { UnpackedFile } from '#libs/files/text';
import { FileKinds, type Loaded } from '../../inbound/files/file-kinds.service.js';
import { kinds as fileExceptions } from '../../inbound/files/files.exceptions.js';
import type { InboundFile } from '../../inbound/files/inbound-file.entity.js';
import { lock, rows, type Transaction } from '../../platform/database/sql.js';
import { ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { type ReportEntry, storeReports, storeSightings } from '../fills/reports.js';
import { filesWithGaps, notingContinued } from './continued-files.js';
import { Derivation, DERIVING } from './derivation.service.js';

export const FILLS = 'fills';

const AT_ONCE = 2000;
const BYTES_BETWEEN_STATEMENTS = 2 ** 22;

/** Drop-copy logs and captures, pulled or handed in. */
@Injectable()
export class FillFiles {
  constructor(
    kinds: FileKinds,
    private readonly derivation: Derivation,
    private readonly exceptions: ExceptionsService,
  ) {
    kinds.define({
      name: FILLS,
      recognises: (head) => fillsFormat(head) !== undefined,
      lane: () => Promise.resolve('fills'),
      load: (tx, parts, file) => this.load(tx, parts, file),
    });
  }

  /** All reports are stored before any fill is derived, so that no fill passes through a state that the file ends. */
  private async load(tx: Transaction, parts: AsyncIterable<UnpackedFile>, file: InboundFile): Promise<Loaded> {
    await lock(tx, DERIVING);
    const [earlier, continued] = [await filesWithGaps(tx, file, FILLS), new Array<string>()];
    const load = new Load(tx, file);
    for await (const { source } of parts) await load.read(notingContinued(source, earlier, continued));
    await load.noteFills();
    await this.derivation.derive(tx, [...load.toDerive]);
    await load.noteFills();
    await this.exceptions.resolve(tx, fileExceptions['dds-messages-set-aside'], continued);
    return load.outcome();
  }
}

/** A log can run on for long without a fill, and PostgreSQL ends a transaction that it does not hear from. */
async function* neverIdle(tx: Transaction, source: AsyncIterable<Uint8Array>) {
  let unheard = 0;
  for await (const bytes of source) {
    yield bytes;
    if ((unheard += bytes.length) < BYTES_BETWEEN_STATEMENTS) continue;
    unheard = 0;
    await tx.query('SELECT');
  }
}

/** One file's reports on their way into the store. */
class Load {
  readonly toDerive = new Set<string>();
  private readonly execIds = new Set<string>();
  private readonly members = new Set<string | null>();
  private readonly dates = new Set<string>();
  private readonly counts: Record<string, { new: number; repeated: number }> = {};
  private readonly passedOver: Partial<Record<PassedOver, number>> = {};
  private readonly found = new FindingList();

  constructor(
    private readonly tx: Transaction,
    private readonly file: InboundFile,
  ) {}

  async read(source: AsyncIterable<Uint8Array>): Promise<void> {
    const waiting: ReportEntry[] = [];
    const count = (reason: PassedOver) => (this.passedOver[reason] = (this.passedOver[reason] ?? 0) + 1);
    for await (const entry of readFills(neverIdle(this.tx, source), count)) {
      if ('finding' in entry) this.found.add([entry.finding]);
      else if (waiting.push(entry) === AT_ONCE) await this.store(waiting.splice(0));
    }
    await this.store(waiting);
  }

  /** Asked before and after deriving, so that a limited key can neither change another member's fill nor take it over. */
  async noteFills(): Promise<void> {
    const fills = await rows<{ member: string | null; date: string }>(
      this.tx,
      `SELECT DISTINCT member, trade_date AS date FROM unnest($1::text[]) AS named (exec_id) JOIN fills USING (exec_id)`,
      [[...this.execIds]],
    );
    for (const { member, date } of fills) {
      this.members.add(member);
      this.dates.add(date);
    }
  }

  outcome(): Loaded {
    const members = [...this.members].map((member) => (member ? [member] : []));
    return {
      counts: { ...this.counts, ...(this.found.errors && { unreadable: { setAside: this.found.errors } }) },
      passedOver: this.passedOver,
      findings: this.found.list(),
      businessDates: [...this.dates].sort(),
      members: members.length ? members : [this.file.memberLimit ?? []],
    };
  }

  private async store(entries: ReportEntry[]): Promise<void> {
    const fresh = new Set(await storeReports(this.tx, this.file, entries));
    for (const { report } of entries) {
      (this.counts[report.type] ??= { new: 0, repeated: 0 })[fresh.has(report) ? 'new' : 'repeated']++;
      // A copy, since a slice of the log would keep a large piece of it in memory.
      const execId = structuredClone(report.execId);
      this.execIds.add(execId);
      if (fresh.has(report)) this.toDerive.add(execId);
    }
    for (const execId of await storeSightings(this.tx, this.file, [...fresh])) this.toDerive.add(execId);
  }
}
