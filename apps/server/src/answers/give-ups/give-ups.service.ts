import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Intake } from '../../instructions/intake/intake.service.js';
import type { InstructionEntity } from '../../instructions/lifecycle/instruction.entity.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { filter, keyset } from '../../platform/http/listing.js';
import { conflict, found } from '../../platform/http/problem.js';
import { RejectRecords } from '../rejects/reject-records.service.js';
import { GiveUpEntity } from './give-up.entity.js';
import type { ClaimBody, GiveUpQuery } from './give-ups.schemas.js';
import { Inbox } from './inbox.service.js';

type Decision = 'claim' | 'reject';

const viewOf = ({ terms, ...giveUp }: GiveUpEntity) => ({ ...giveUp, ...terms });

@Injectable()
export class GiveUpsService {
  constructor(
    private readonly db: DataSource,
    private readonly inbox: Inbox,
    private readonly intake: Intake,
    private readonly rejects: RejectRecords,
  ) {}

  list(caller: Caller, query: GiveUpQuery) {
    const { status, member, businessDate } = query;
    return keyset(filter(this.visibleTo(caller), { status, member, businessDate }), query).map((page) =>
      page.map(viewOf),
    );
  }

  async get(caller: Caller, id: string) {
    return viewOf(found(await filter(this.visibleTo(caller), { id }).getOne(), `give-up ${id}`));
  }

  async respond(caller: Caller, id: string, decision: Decision, { lateReason, ...given }: ClaimBody) {
    await this.get(caller, id);
    const follow = (tx: Transaction) => this.inbox.follow(tx, 'id = ANY($1)', [id], caller.name);
    const response = await this.db.transaction(async (tx) => {
      await follow(tx);
      const giveUp = await tx.findOneByOrFail(GiveUpEntity, { id });
      const { status, responseId } = giveUp;
      if (status !== 'waiting')
        throw conflict(`Give-up ${id} is already ${status}${responseId ? `: see instruction ${responseId}` : ''}.`);
      const value = responseTo(giveUp, decision, given);
      const [queued] = (await this.intake.submit(tx, [value], { caller, lateReason })) as [InstructionEntity];
      await tx.increment(GiveUpEntity, { id }, 'responses', 1);
      await follow(tx);
      return { ...queued, repairOf: await this.repairEarlier(tx, giveUp, queued, caller.name) };
    });
    await this.inbox.look();
    if (response.repairOf) await this.rejects.look();
    return response;
  }

  /** A new response is the repair of one that OCC rejected. */
  private async repairEarlier(tx: Transaction, giveUp: GiveUpEntity, response: InstructionEntity, actor: string) {
    const [open] = await rows<{ id: string }>(
      tx,
      `SELECT id FROM instructions AS earlier JOIN rejects USING (id)
       WHERE match_key = $1 AND earlier.member = $2 AND earlier.business_date >= $3 AND type = $4 AND rejects.status = 'open'
       ORDER BY id DESC`,
      [giveUp.matchKey, giveUp.member, giveUp.businessDate, response.type],
    );
    if (open) await this.rejects.link(tx, await this.rejects.lock(tx, open.id), response, actor);
    return open?.id ?? null;
  }

  private visibleTo(caller: Caller) {
    return caller.confine(this.db.createQueryBuilder(GiveUpEntity, 'giveUp'));
  }
}

function responseTo(
  { id, responses, member, allocationId, terms }: GiveUpEntity,
  decision: Decision,
  given: ClaimBody,
) {
  // A refusal books nothing, yet OCC's layout demands an account type.
  const booking =
    decision === 'claim' ? terms : { account: { type: terms.account.type ?? 'C' }, positionEffect: undefined };
  return {
    type: 'allocation-response',
    responseId: `CP${id}-${responses + 1}`,
    allocationId,
    decision,
    quantity: terms.quantity,
    positionEffect: booking.positionEffect,
    ...given,
    account: { member, ...(given.account ?? booking.account) },
  };
}
