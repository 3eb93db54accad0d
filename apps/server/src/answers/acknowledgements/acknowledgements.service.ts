import { Injectable } from '@nestjs/common';
import { DataSource, In } from 'typeorm';
import { candidatesOf } from '#libs/occ/reconcile';
import { InstructionEntity } from '../../instructions/lifecycle/instruction.entity.js';
import type { Caller } from '../../platform/http/caller.js';
import { filter, keyset } from '../../platform/http/listing.js';
import { found } from '../../platform/http/problem.js';
import { AcknowledgementEntity, isOpen } from '../matching/acknowledgement.entity.js';
import { AcknowledgementsSettings } from '../matching/acknowledgements.settings.js';
import { answerOf, keptAnswer } from '../matching/answers.js';
import { trackedFor } from '../matching/tracked.js';
import type { AcknowledgementQuery } from './acknowledgements.schemas.js';

const MOST_CANDIDATES = 100;

const viewOf = ({ message, ...acknowledgement }: AcknowledgementEntity) => ({
  ...acknowledgement,
  record: message.record,
});

@Injectable()
export class AcknowledgementsService {
  constructor(
    private readonly db: DataSource,
    private readonly settings: AcknowledgementsSettings,
  ) {}

  list(caller: Caller, query: AcknowledgementQuery) {
    const { status, member, businessDate, fileId, instructionId } = query;
    const matches = filter(this.visibleTo(caller), { status, member, businessDate, fileId, instructionId });
    return keyset(matches, query).map((page) => page.map(viewOf));
  }

  async get(caller: Caller, id: string): Promise<AcknowledgementEntity> {
    return found(
      await filter(this.visibleTo(caller), { id }).addSelect('message.raw').getOne(),
      `acknowledgement ${id}`,
    );
  }

  async detail(caller: Caller, id: string) {
    const stored = await this.get(caller, id);
    const ids = isOpen(stored.status) ? await this.candidateIds(id) : [];
    const candidates = await this.db.manager.find(InstructionEntity, { where: { id: In(ids) }, order: { id: 'ASC' } });
    return {
      ...viewOf(stored),
      raw: stored.message.raw,
      candidates: candidates.filter(({ member }) => caller.sees(member)),
    };
  }

  private async candidateIds(id: string): Promise<string[]> {
    const answer = answerOf(await keptAnswer(this.db.manager, id), this.settings.acknowledgements.codes);
    const candidates = candidatesOf(answer, await trackedFor(this.db.manager, [answer]));
    return candidates.slice(0, MOST_CANDIDATES).map((candidate) => candidate.id);
  }

  private visibleTo(caller: Caller) {
    const all = this.db.createQueryBuilder(AcknowledgementEntity, 'acknowledgement');
    return caller.confine(all.innerJoinAndSelect('acknowledgement.message', 'message'));
  }
}
