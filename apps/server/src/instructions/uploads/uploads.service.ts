import { json } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Finding } from '#libs/base/findings';
import { describeInstruction } from '#libs/occ/instructions';
import { Archive } from '../../platform/archive/archive.service.js';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import { isUniqueViolation, lock, nextIds, type Transaction } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { filter, keyset } from '../../platform/http/listing.js';
import { conflict, found } from '../../platform/http/problem.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { InstructionsSettings } from '../intake/instructions.settings.js';
import { Intake } from '../intake/intake.service.js';
import { intakeOf } from '../intake/locks.js';
import { type Defaults, Reading } from './reading.js';
import { earlierByBytes, earlierByKey, repeatFinding, requestHash } from './repeats.js';
import { inWords, type Standing, standingAtFirst, standingNow } from './standing.js';
import { Upload } from './upload.entity.js';
import type { UploadOptions, UploadQuery, VerdictView } from './uploads.schemas.js';

export interface Report {
  findings: Finding[];
  verdicts: VerdictView[];
}

export type UploadReceipt = Upload & Report & Standing & { repeated: boolean; replayed?: boolean };

@Injectable()
export class UploadsService {
  constructor(
    private readonly db: DataSource,
    private readonly intake: Intake,
    private readonly archive: Archive,
    private readonly journal: Journal,
    private readonly days: BusinessDays,
    private readonly clock: Clock,
    private readonly settings: InstructionsSettings,
  ) {}

  /** A refused file is kept and recorded too. */
  async upload(caller: Caller, file: SpooledFile, options: UploadOptions, key?: string): Promise<UploadReceipt> {
    const defaults = this.defaults(options);
    const reading = await this.read(caller, file, options);
    const request = { defaults, idempotencyKey: key ?? null, requestSha256: requestHash(file, options) };
    const members = [...new Set(reading.candidates().map(({ member }) => member))].filter((member) =>
      caller.sees(member),
    );
    const outcome = await this.db
      .transaction(async (tx) => {
        await lock(tx, `upload ${file.sha256}`, ...(key ? [`upload key ${key}`] : []), ...members.map(intakeOf));
        const retried = key && (await earlierByKey(tx, caller, key, request.requestSha256, members));
        if (retried) return { earlier: retried, replayed: true };
        const earlier = await earlierByBytes(tx, caller, file, options);
        return earlier
          ? { earlier, replayed: false }
          : { receipt: await this.take(tx, caller, file, reading, request, options.partial) };
      })
      .catch((error: unknown) => {
        if (!isUniqueViolation(error)) throw error;
        throw conflict('Another submission took one of its references meanwhile. Nothing was queued: upload it again.');
      });
    if (outcome.receipt) return outcome.receipt;
    const { earlier, replayed } = outcome;
    return { ...(await this.repeat(caller, earlier, replayed ? earlier.defaults : defaults)), replayed };
  }

  async dryRun(caller: Caller, file: SpooledFile, options: UploadOptions) {
    const reading = await this.read(caller, file, options);
    await this.intake.screen(this.db.manager, reading.candidates());
    const earlier = await earlierByBytes(this.db.manager, caller, file, options);
    if (earlier) reading.fileFindings.push(await this.refusal(caller, earlier));
    const report = reading.report(({ instruction, stake }) => ({
      stake,
      outcome: 'valid',
      summary: describeInstruction(instruction),
    }));
    return { valid: reading.takeable(options.partial).length > 0, ...report };
  }

  list(caller: Caller, query: UploadQuery) {
    return keyset(filter(this.visibleTo(caller), { status: query.status }), query);
  }

  async get(caller: Caller, id: string): Promise<Upload> {
    return found(await filter(this.visibleTo(caller), { id }).getOne(), `upload ${id}`);
  }

  async withReport(upload: Upload): Promise<Upload & Report & Standing> {
    const { findings, verdicts } = (await json(this.archive.read(upload.verdictsSha256))) as Report;
    return { ...upload, findings, ...(await standingNow(this.db.manager, upload.id, verdicts)) };
  }

  private async take(
    tx: Transaction,
    caller: Caller,
    file: SpooledFile,
    reading: Reading,
    request: Pick<Upload, 'defaults' | 'idempotencyKey' | 'requestSha256'>,
    partial: boolean,
  ) {
    await this.intake.screen(tx, reading.candidates());
    const taken = reading.takeable(partial);
    const [id = ''] = await nextIds(tx, 'uploads', 1);
    const stored = await this.intake.enqueueMany(tx, taken, id);
    const storedAs = new Map(taken.map((candidate, index) => [candidate, stored[index]]));
    const { counts, ...report } = reading.report((candidate) => {
      const instruction = storedAs.get(candidate);
      if (!instruction) return { outcome: 'valid' };
      return {
        outcome: instruction.status === 'queued' ? 'queued' : 'pending-approval',
        instructionId: instruction.id,
      };
    });
    await this.archive.store(tx, file);
    const upload: Upload = {
      ...{ id, name: file.name, sha256: file.sha256, size: file.size, ...request, counts },
      status: !taken.length ? 'refused' : counts.invalid ? 'partly-taken' : 'taken',
      members: membersOf(reading, counts.total, caller),
      verdictsSha256: await this.storeReport(tx, report),
      uploadedBy: caller.name,
      uploadedAt: this.clock.now(),
    };
    await this.record(tx, upload);
    return { ...upload, ...report, ...standingAtFirst(report.verdicts), repeated: false };
  }

  private async record(tx: Transaction, upload: Upload): Promise<void> {
    const { id, status, members, name, sha256, counts, uploadedBy } = upload;
    await tx.createQueryBuilder().insert().into(Upload, Object.keys(upload)).values(upload).execute();
    const member = members.length === 1 ? (members[0] ?? null) : null;
    await this.journal.record(tx, uploadedBy, {
      subject: 'upload',
      subjectId: id,
      action: status,
      member,
      data: { name, sha256, counts },
    });
  }

  private async storeReport(tx: Transaction, report: Report): Promise<string> {
    const file = await this.archive.spoolOurOwn('verdicts', [Buffer.from(JSON.stringify(report))]);
    await this.archive.store(tx, file).finally(() => file.close());
    return file.sha256;
  }

  /** A retry gets the first answer. Yesterday's file again is no retry, and a 2xx would hide that nothing was queued. */
  private async repeat(caller: Caller, earlier: Upload, defaults: Defaults): Promise<UploadReceipt> {
    if (!caller.seesAll(earlier.members) || JSON.stringify(defaults) !== JSON.stringify(earlier.defaults)) {
      const finding = await this.refusal(caller, earlier);
      throw conflict(finding.message, [finding]);
    }
    const first = await this.withReport(earlier);
    return {
      ...first,
      findings: [repeatFinding('warning', caller, earlier, inWords(first)), ...first.findings],
      repeated: true,
    };
  }

  private async refusal(caller: Caller, earlier: Upload): Promise<Finding> {
    const standing = caller.seesAll(earlier.members) ? inWords(await this.withReport(earlier)) : undefined;
    return repeatFinding('error', caller, earlier, standing);
  }

  private read(caller: Caller, file: SpooledFile, options: UploadOptions): Promise<Reading> {
    const checking = { ...this.intake.checkOptions(), ...this.defaults(options) };
    return Reading.of(
      file,
      checking,
      { caller, lateReason: options.lateReason, replaces: { uploadId: options.replaces } },
      this.settings.instructions.maxPerUpload,
    );
  }

  private defaults({ businessDate = this.days.current(), type }: UploadOptions): Defaults {
    return { businessDate, type };
  }

  private visibleTo(caller: Caller) {
    return caller.confineShared(this.db.createQueryBuilder(Upload, 'upload'));
  }
}

/** Whose file it is. What could not be read may be of any member that the uploader acts for. */
function membersOf(reading: Reading, total: number, caller: Caller): string[] {
  const candidates = reading.candidates();
  const named = candidates.map(({ member }) => member).filter((member) => caller.sees(member));
  if (total && named.length === total) return [...new Set(named)].sort();
  return caller.members ?? [];
}
