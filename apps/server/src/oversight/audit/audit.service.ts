import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Caller } from '../../platform/http/caller.js';
import { filter, keyset } from '../../platform/http/listing.js';
import { JournalEntry } from '../../platform/journal/journal-entry.entity.js';
import type { AuditQuery } from './audit.schemas.js';

@Injectable()
export class AuditService {
  constructor(private readonly db: DataSource) {}

  list(caller: Caller, query: AuditQuery) {
    const { actor, subject, subjectId, action, member, from, to } = query;
    const entries = caller.confine(this.db.createQueryBuilder(JournalEntry, 'entry'));
    const matches = filter(entries, { actor, subject, subjectId, action, member });
    if (from) matches.andWhere('entry.at >= :from', { from: new Date(from) });
    if (to) matches.andWhere('entry.at < :to', { to: new Date(to) });
    return keyset(matches, query);
  }
}
