import { Injectable } from '@nestjs/common';
import { ArrayOverlap, DataSource, IsNull, Not } from 'typeorm';
import type { SpooledFile } from '../../platform/archive/spooled-file.js';
import { inTurn } from '../../platform/database/in-turn.js';
import type { Caller } from '../../platform/http/caller.js';
import { filter, keyset } from '../../platform/http/listing.js';
import { conflict, forbidden, found, invalid, Problem } from '../../platform/http/problem.js';
import { mayRead, readableBy } from './audience.js';
import { findings } from './codes.js';
import type { DdsFileQuery } from './dds-files.schemas.js';
import { FileLoader } from './file-loader.service.js';
import { InboundFile } from './inbound-file.entity.js';
import { Reception } from './reception.service.js';

export type DdsFileReceipt = InboundFile & { repeated: boolean };

@Injectable()
export class InboundFiles {
  constructor(
    private readonly db: DataSource,
    private readonly reception: Reception,
    private readonly loader: FileLoader,
  ) {}

  /** Answers once the file is stored, and throws the problem if it is quarantined. A feature's own route gives `kind`. */
  async handIn(caller: Caller, bytes: SpooledFile, kind?: string): Promise<DdsFileReceipt> {
    const origin = { source: 'handed-in', receivedBy: caller.name, memberLimit: caller.members, kind } as const;
    const { file: received, repeated } = await this.reception.receive(bytes, origin);
    const file = requireStored(await this.loader.finish(received, bytes));
    if (!mayRead(file.audiences, caller.members))
      throw forbidden('The file concerns members that you may not act for.');
    if (file.status === 'withdrawn') {
      const message = `These very bytes are file ${file.id}, which was withdrawn. To bring it back, POST /v1/dds/files/${file.id}/reprocess.`;
      throw new Problem(409, message, conflict(message).findings, { fileId: file.id });
    }
    if (kind && file.kind !== kind)
      throw conflict(`These bytes are stored as file ${file.id}, of the kind ${file.kind}.`);
    if (!repeated) return { ...file, repeated };
    const message = `These very bytes were received as file ${file.id} at ${file.receivedAt.toISOString()}, so nothing changes.`;
    return { ...file, findings: [findings.warning('repeated-file', '', message), ...file.findings], repeated };
  }

  async reprocess(caller: Caller, id: string): Promise<InboundFile> {
    const file = await this.get(caller, id);
    const hasUnread = file.counts.setAside > 0 || 'other' in file.counts.byType;
    if (file.status === 'stored' && !hasUnread && !(await this.mayRepeatLimited(file)))
      throw conflict(`All of file ${id} is stored, so there is nothing to process again.`);
    // Whoever reads a refused file again vouches for it. One that was taken before is no more than it was.
    const memberLimit = ['stored', 'withdrawn'].includes(file.status) ? file.memberLimit : null;
    await inTurn(this.db, `dds file ${file.sha256}`, async (tx) => {
      const firms = await tx.findOneBy(InboundFile, { sha256: file.sha256, memberLimit: IsNull(), id: Not(id) });
      if (firms && !memberLimit) throw conflict(`The firm has these very bytes as file ${firms.id}.`);
      await this.reception.requeue(tx, file, caller.name, { memberLimit });
    });
    return requireStored(await this.loader.finish({ ...file, status: 'received' }));
  }

  list(caller: Caller, query: DdsFileQuery) {
    const { status, kind, name, sha256, businessDate } = query;
    const matches = filter(this.visibleTo(caller), { status, kind, name, sha256 });
    // A date has few files, but the planner cannot tell, and would look for them in the whole list.
    const ofDate = 'file.id = ANY(ARRAY(SELECT id FROM dds_files WHERE business_dates @> :dates))';
    if (businessDate) matches.andWhere(ofDate, { dates: [businessDate] });
    return keyset(matches, query);
  }

  async get(caller: Caller, id: string): Promise<InboundFile> {
    const file = found(await filter(this.visibleTo(caller), { id }).getOne(), `file ${id}`);
    return caller.members ? { ...file, withdrawal: null } : file;
  }

  /** Release 0.1.0 passed over the firm's copy of a message that a limited key had handed in first. */
  private async mayRepeatLimited({ kind, memberLimit, counts, businessDates }: InboundFile): Promise<boolean> {
    if (memberLimit || !counts.repeated) return false;
    const limited = { kind, memberLimit: Not(IsNull()), businessDates: ArrayOverlap(businessDates) };
    return this.db.manager.existsBy(InboundFile, limited);
  }

  private visibleTo(caller: Caller) {
    return readableBy(caller, this.db.createQueryBuilder(InboundFile, 'file'));
  }
}

const REFUSALS: Partial<Record<string, number>> = { 'foreign-message': 403, 'load-failed': 500 };

function requireStored(file: InboundFile): InboundFile {
  if (file.status !== 'quarantined') return file;
  const { status, message, extensions } = invalid(file.findings, { fileId: file.id });
  throw new Problem(REFUSALS[file.findings[0]?.code ?? ''] ?? status, message, file.findings, extensions);
}
