import { Injectable } from '@nestjs/common';
import { DataSource, type FindOptionsWhere, LessThanOrEqual } from 'typeorm';
import { type Finding, InputError, isError } from '#libs/base/findings';
import { PgpError } from '#libs/files/pgp';
import { unpack, type UnpackedFile } from '#libs/files/text';
import { Archive } from '../../platform/archive/archive.service.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { Clock } from '../../platform/calendar/clock.js';
import { Pgp } from '../../platform/connections/pgp.service.js';
import { inTurn } from '../../platform/database/in-turn.js';
import { errorCode, type Transaction } from '../../platform/database/sql.js';
import { ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { Journal, SYSTEM } from '../../platform/journal/journal.service.js';
import { log } from '../../platform/process/log.js';
import { audiencesOf, FIRM_ONLY, mayRead } from './audience.js';
import { findings } from './codes.js';
import { fileCounts } from './counts.js';
import { FileKinds, type Loaded } from './file-kinds.service.js';
import { kinds } from './files.exceptions.js';
import { InboundFile, type Lane, LANES } from './inbound-file.entity.js';
import { oneAtATime } from './one-at-a-time.js';
import { untilAborted } from './until-aborted.js';

export const loadSweep = (lane: Lane): string => `dds-load-${lane}`;

export const laneLock = (lane: Lane): string => `dds lane ${lane}`;

const SWEEP_SECONDS = 15;
const TRIES = 5;
/** The other lane stored one of the same messages meanwhile, or crossed locks with this one. */
const COLLISION = /^(23505|40P01)$/;
/** A full disk or the like says nothing of the file, which waits for the next sweep. */
const OUT_OF_RESOURCES = /^(53...|57...|58...|ENOSPC|EDQUOT|EMFILE|ENOMEM|EIO)$/;

interface Means {
  /** A file's bytes that are at hand, to spare reading the archive. */
  spooled?: SpooledFile;
  signal?: AbortSignal;
}

/** The second of two commits: all of a received file is stored, or none of it and it is quarantined. */
@Injectable()
export class FileLoader {
  private readonly queues = { reports: oneAtATime(), acknowledgements: oneAtATime(), fills: oneAtATime() };

  constructor(
    private readonly db: DataSource,
    private readonly kinds: FileKinds,
    private readonly archive: Archive,
    private readonly pgp: Pgp,
    private readonly exceptions: ExceptionsService,
    private readonly journal: Journal,
    private readonly sweeps: Sweeps,
    private readonly clock: Clock,
  ) {
    for (const lane of LANES) {
      const run = (signal: AbortSignal) => this.drain(lane, {}, { signal });
      sweeps.define({ name: loadSweep(lane), schedule: [SWEEP_SECONDS], run });
    }
  }

  /** Waits until the file, and so each one before it in its lane, is stored or quarantined, by this node or another. */
  async finish({ id, lane, status }: InboundFile, spooled?: SpooledFile): Promise<InboundFile> {
    if (status === 'received') await this.drain(lane, { id: LessThanOrEqual(id) }, { spooled });
    return this.db.manager.findOneByOrFail(InboundFile, { id });
  }

  /** The same for every file received so far. */
  async finishAll(): Promise<void> {
    const last = await this.db.manager.findOne(InboundFile, { where: { status: 'received' }, order: { id: 'DESC' } });
    if (last) await Promise.all(LANES.map((lane) => this.drain(lane, { id: LessThanOrEqual(last.id) }, {})));
  }

  private async drain(lane: Lane, only: FindOptionsWhere<InboundFile>, means: Means): Promise<void> {
    const where = { ...only, lane, status: 'received' } as const;
    const loadNext = async (tx: Transaction) => {
      const file = await tx.findOne(InboundFile, { where, order: { id: 'ASC' } });
      return file ? this.process(tx, file, means) : [];
    };
    while (await this.db.manager.existsBy(InboundFile, where)) {
      means.signal?.throwIfAborted();
      const toWake = await this.queues[lane](() => inTurn(this.db, laneLock(lane), loadNext, means.signal));
      for (const sweep of toWake) await this.sweeps.wake(sweep);
    }
  }

  /** Each try has a savepoint. Where the connection is what failed, the quarantine fails too, as it should. */
  private async process(tx: Transaction, file: InboundFile, means: Means): Promise<string[]> {
    for (let tries = 1; ; tries++) {
      try {
        return await tx.transaction((attempt) => this.load(attempt, file, means));
      } catch (error) {
        if (means.signal?.aborted || OUT_OF_RESOURCES.test(errorCode(error))) throw error;
        if (COLLISION.test(errorCode(error)) && tries < TRIES) continue;
        await this.quarantine(tx, file, error instanceof InputError ? error.findings : [unexpected(file, error)]);
        return [];
      }
    }
  }

  private async load(tx: Transaction, file: InboundFile, { spooled, signal }: Means): Promise<string[]> {
    const bytes =
      spooled?.sha256 === file.sha256
        ? spooled
        : await this.archive.spoolOurOwn(file.name, this.archive.read(file.sha256, tx));
    try {
      return await this.pgp.withContent(bytes, file.source === 'pulled', async (content) => {
        const kind = await this.kinds.reconsider(content, file.kind);
        const loaded = await kind.load(tx, partsOf(content, signal), file);
        await this.accept(tx, { ...file, kind: kind.name }, loaded);
        return loaded.wake ?? [];
      });
    } catch (error) {
      throw error instanceof PgpError ? new InputError(findings.error('openpgp-refused', '', error.message)) : error;
    } finally {
      if (bytes !== spooled) await bytes.close();
    }
  }

  private async accept(tx: Transaction, file: InboundFile, loaded: Loaded): Promise<void> {
    const { id, kind, name } = file;
    const audiences = loaded.members ? audiencesOf(loaded.members) : FIRM_ONLY;
    if (!mayRead(audiences, file.memberLimit)) {
      const message = 'The file concerns more than the members of this key. Hand it in with a key that covers them.';
      throw new InputError(findings.error('foreign-message', '', message));
    }
    const counts = fileCounts(loaded.counts);
    const businessDates = loaded.businessDates ?? [];
    const passedOver = loaded.passedOver ?? null;
    const outcome = { kind, counts, passedOver, businessDates, audiences, findings: loaded.findings, reason: null };
    await this.conclude(tx, file, { status: 'stored', ...outcome }, { kind, counts, businessDates });

    await this.exceptions.resolve(tx, kinds['dds-file-quarantined'], [id]);
    if (!counts.setAside) return this.exceptions.resolve(tx, kinds['dds-messages-set-aside'], [id]);
    const first = loaded.findings.find(isError)?.message ?? '';
    const message = `${name}: ${counts.setAside} of ${counts.total} set aside, and the rest stored. ${first}`.trim();
    await this.exceptions.raise(tx, kinds['dds-messages-set-aside'], [about(file, message)]);
  }

  private async quarantine(tx: Transaction, file: InboundFile, found: Finding[]): Promise<void> {
    const { line, message = '' } = found.find(isError) ?? {};
    const reason = `${line ? `Line ${line}: ` : ''}${message}`.replaceAll('\0', '');
    await this.conclude(tx, file, { status: 'quarantined', reason, findings: found }, { kind: file.kind });
    const cause = about(file, `${file.name} is quarantined. ${reason}`);
    await this.exceptions.raise(tx, kinds['dds-file-quarantined'], [cause]);
  }

  private async conclude(
    tx: Transaction,
    { id, name }: InboundFile,
    outcome: Pick<InboundFile, 'status' | 'reason'> & Partial<InboundFile>,
    data: object,
  ): Promise<void> {
    await tx.update(InboundFile, { id }, { ...outcome, processedAt: this.clock.now() });
    await this.journal.record(tx, SYSTEM, {
      subject: 'dds-file',
      subjectId: id,
      action: outcome.status,
      member: null,
      reason: outcome.reason,
      data: { name, ...data },
    });
  }
}

const about = ({ id }: InboundFile, message: string) => ({ key: id, message, subject: 'dds-file', subjectId: id });

function unexpected({ id }: InboundFile, err: unknown): Finding {
  log.error({ err, fileId: id }, 'Could not store a file');
  const message = `Storing it failed. The log has the error under file ${id}. Process it again once that is mended.`;
  return findings.error('load-failed', '', message);
}

export async function* partsOf(bytes: SpooledFile, signal?: AbortSignal): AsyncGenerator<UnpackedFile> {
  for await (const { name, source } of unpack(bytes.read()))
    yield { name: name?.replace(/[\p{Control}\p{Surrogate}]/gu, ''), source: untilAborted(source, signal) };
}
