import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Archive } from '../../platform/archive/archive.service.js';
import { ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { kinds } from './audit.exceptions.js';
import type { Verification, VerifyOptions } from './audit.schemas.js';
import { AuditSettings } from './audit.settings.js';
import { headText } from './chain.js';
import { checkArchive, checkFileRecords, checkInstructions, checkMissingFiles } from './check-records.js';
import { checkRights } from './check-rights.js';
import { checkChain, checkGuards, checkInsertions, checkKeptHead } from './check-trail.js';
import { Sealer } from './sealer.service.js';

/** Safe beside running servers, and holds no long transaction: a check is one statement, or reads what never changes. */
@Injectable()
export class Verifier {
  constructor(
    private readonly db: DataSource,
    private readonly sealer: Sealer,
    private readonly archive: Archive,
    private readonly exceptions: ExceptionsService,
    private readonly settings: AuditSettings,
    sweeps: Sweeps,
  ) {
    const [hour, minute] = settings.audit.verifyAt?.split(':').map(Number) ?? [];
    const schedule = settings.audit.verifyAt ? [`${minute} ${hour} * * *`] : [];
    sweeps.define({ name: 'verify', schedule, run: (stopping) => this.watch(stopping) });
  }

  async verify({ head: kept }: VerifyOptions, stopping?: AbortSignal): Promise<Verification> {
    const db = this.db.manager;
    const head = await this.sealer.seal();
    const { files, damaged } = await checkArchive(db, this.archive, stopping);
    const findings = [
      ...(await checkGuards(db)),
      ...(await checkKeptHead(db, kept)),
      ...(await checkChain(db, head, this.settings.audit)),
      ...(await checkInsertions(db)),
      ...(await checkInstructions(db)),
      ...(await checkRights(db)),
      ...(await checkFileRecords(db)),
      ...(await checkMissingFiles(db)),
      ...damaged,
    ];
    return { intact: !findings.length, head: headText(head), entries: head.position, files, findings };
  }

  private async watch(stopping: AbortSignal): Promise<void> {
    const { findings } = await this.verify({}, stopping);
    // A cause for each finding, so that dismissing an old fault does not silence a new one.
    const causes = findings.map(({ code, path, message }) => ({ key: `${code} ${path}`, message }));
    await this.db.transaction((tx) => this.exceptions.replace(tx, kinds['audit-trail-broken'], causes));
  }
}
