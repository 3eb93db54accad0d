import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { PgpError } from '#libs/files/pgp';
import { Archive } from '../../platform/archive/archive.service.js';
import type { SpooledFile } from '../../platform/archive/spooled-file.js';
import { Clock } from '../../platform/calendar/clock.js';
import { Pgp } from '../../platform/connections/pgp.service.js';
import { inTurn } from '../../platform/database/in-turn.js';
import type { Transaction } from '../../platform/database/sql.js';
import { ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { covers, FIRM_ONLY, isSameLimit } from './audience.js';
import { fileCounts } from './counts.js';
import { FileKinds } from './file-kinds.service.js';
import { kinds } from './files.exceptions.js';
import { InboundFile } from './inbound-file.entity.js';

export interface Origin extends Pick<InboundFile, 'source' | 'receivedBy' | 'memberLimit'> {
  /** By default, its content tells. */
  kind?: string;
}

export interface Received {
  file: InboundFile;
  /** The same bytes were received before, and nothing changed. */
  repeated: boolean;
}

type Terms = Pick<InboundFile, 'kind' | 'lane' | 'memberLimit'>;

/** The first of two commits: the bytes are archived and the file is `received`. From then on it cannot be lost. */
@Injectable()
export class Reception {
  constructor(
    private readonly db: DataSource,
    private readonly kinds: FileKinds,
    private readonly archive: Archive,
    private readonly pgp: Pgp,
    private readonly exceptions: ExceptionsService,
    private readonly journal: Journal,
    private readonly clock: Clock,
  ) {}

  /** `alongside` runs in the same transaction. */
  async receive(
    bytes: SpooledFile,
    origin: Origin,
    alongside?: (tx: Transaction, file: InboundFile) => Promise<void>,
  ): Promise<Received> {
    const terms = {
      ...(await this.sort(bytes, origin.kind)),
      memberLimit: origin.memberLimit?.toSorted() ?? null,
    };
    return inTurn(this.db, `dds file ${bytes.sha256}`, async (tx) => {
      const copies = this.kinds.get(terms.kind).neverRepeats
        ? []
        : await tx.findBy(InboundFile, { sha256: bytes.sha256 });
      const earlier = earlierOf(copies, terms);
      const file = earlier ?? (await this.add(tx, bytes, { ...origin, ...terms }));
      const anew = earlier && deservesAnotherTry(earlier, terms);
      if (anew) await this.requeue(tx, earlier, origin.receivedBy, terms);
      if (earlier?.status === 'withdrawn' && origin.source === 'pulled') await this.reportReturn(tx, earlier, bytes);
      await alongside?.(tx, file);
      return { file: anew ? { ...file, ...terms, status: 'received' } : file, repeated: Boolean(earlier) && !anew };
    });
  }

  /** Does nothing if another request has just done it. */
  async requeue(tx: Transaction, { id, status }: InboundFile, actor: string, terms: Partial<Terms>): Promise<void> {
    const { affected } = await tx.update(
      InboundFile,
      { id, status },
      { ...terms, status: 'received', withdrawal: null },
    );
    if (status === 'withdrawn') await this.exceptions.resolve(tx, kinds['withdrawn-file-pulled'], [id], actor);
    if (affected)
      await this.journal.record(tx, actor, { subject: 'dds-file', subjectId: id, action: 'requeued', member: null });
  }

  /** Whoever hands withdrawn bytes in is told so. A pull has nobody to tell. */
  private reportReturn(tx: Transaction, { id }: InboundFile, { name }: SpooledFile): Promise<void> {
    const message = `${name} was pulled, but is file ${id}, which was withdrawn. Nothing in it is applied.`;
    const cause = { key: id, message, subject: 'dds-file', subjectId: id };
    return this.exceptions.raise(tx, kinds['withdrawn-file-pulled'], [cause]);
  }

  /** One that cannot be opened is sorted as it stands. Loading it reports why. */
  private sort(bytes: SpooledFile, kind?: string) {
    const sort = (content: SpooledFile) => this.kinds.sort(content, kind);
    return this.pgp.withContent(bytes, false, sort).catch((error: unknown) => {
      if (error instanceof PgpError) return sort(bytes);
      throw error;
    });
  }

  private async add(tx: Transaction, bytes: SpooledFile, origin: Origin & Terms): Promise<InboundFile> {
    const { name, sha256, size } = bytes;
    await this.archive.store(tx, bytes);
    const file = await tx.save(
      tx.create(InboundFile, {
        ...{ name, sha256, size, ...origin, status: 'received', receivedAt: this.clock.now() },
        ...{
          counts: fileCounts({}),
          passedOver: null,
          findings: [],
          businessDates: [],
          audiences: FIRM_ONLY,
          withdrawal: null,
        },
      }),
    );
    await this.journal.record(tx, file.receivedBy, {
      subject: 'dds-file',
      subjectId: file.id,
      action: 'received',
      member: null,
      data: { name, sha256, kind: file.kind, source: file.source },
    });
    return file;
  }
}

/** The firm's copy serves every caller. A limited key's counts only for its members, so it is no other caller's repeat. */
function earlierOf(copies: InboundFile[], { memberLimit }: Terms): InboundFile | undefined {
  return (
    copies.find((copy) => isSameLimit(copy.memberLimit, memberLimit)) ??
    copies.find((copy) => !copy.memberLimit) ??
    copies.find((copy) => copy.status === 'quarantined' && covers(memberLimit, copy.memberLimit))
  );
}

/** Bytes that were sent to the wrong route, or with a key that was too narrow, must not be shut out for good. */
function deservesAnotherTry(earlier: InboundFile, { kind, memberLimit }: Terms): boolean {
  if (earlier.status !== 'quarantined' || (memberLimit && !earlier.memberLimit)) return false;
  return earlier.kind !== kind || !isSameLimit(earlier.memberLimit, memberLimit);
}
