import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Intake } from '../../instructions/intake/intake.service.js';
import type { InstructionEntity } from '../../instructions/lifecycle/instruction.entity.js';
import { lock, type Transaction } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { filter, keyset } from '../../platform/http/listing.js';
import { conflict, found } from '../../platform/http/problem.js';
import { mergePatch } from './merge-patch.js';
import { GIVE_UPS, requireOnlyResponse } from './only-response.js';
import { RejectRecords } from './reject-records.service.js';
import { RejectEntity } from './reject.entity.js';
import type { RejectQuery, RepairBody } from './rejects.schemas.js';

const viewOf = (reject: RejectEntity) => ({
  ...reject,
  reason: reject.original.statusReason,
  repairId: reject.original.repairedBy,
});

@Injectable()
export class RejectsService {
  constructor(
    private readonly db: DataSource,
    private readonly records: RejectRecords,
    private readonly intake: Intake,
  ) {}

  list(caller: Caller, query: RejectQuery) {
    const { status, member, businessDate, batchId } = query;
    const matches = filter(this.visibleTo(caller), { status, member, businessDate });
    if (batchId) matches.andWhere('original.batchId = :batchId', { batchId });
    return keyset(matches, query).map((page) => page.map(viewOf));
  }

  async get(caller: Caller, id: string) {
    return viewOf(found(await filter(this.visibleTo(caller), { id }).getOne(), `reject ${id}`));
  }

  repair(
    caller: Caller,
    id: string,
    { changes = {}, instruction, lateReason }: RepairBody,
  ): Promise<InstructionEntity> {
    return this.settle(caller, id, async (tx, reject) => {
      // A reference names one instruction, so the repair cannot have the original's.
      const value = instruction ?? mergePatch(mergePatch(reject.original.instruction, { reference: null }), changes);
      const repair = await this.intake.repair(tx, reject.original, value, { caller, lateReason });
      if (repair.type === 'allocation-response') await requireOnlyResponse(tx, repair);
      await this.records.link(tx, reject, repair, caller.name);
      return { ...repair, repairOf: id };
    });
  }

  async close(caller: Caller, id: string, reason: string) {
    await this.settle(caller, id, (tx, reject) => this.records.close(tx, reject, reason, caller.name));
    return this.get(caller, id);
  }

  private async settle<T>(caller: Caller, id: string, work: (tx: Transaction, reject: RejectEntity) => Promise<T>) {
    const { original } = await this.get(caller, id);
    const result = await this.db.transaction(async (tx) => {
      if (original.type === 'allocation-response') await lock(tx, GIVE_UPS);
      const reject = await this.records.lock(tx, id);
      if (reject.status !== 'open') throw conflict(`Reject ${id} is already ${reject.status}, by ${reject.settledBy}.`);
      return work(tx, reject);
    });
    await this.records.look();
    return result;
  }

  private visibleTo(caller: Caller) {
    return caller.confine(
      this.db.createQueryBuilder(RejectEntity, 'reject').innerJoinAndSelect('reject.original', 'original'),
    );
  }
}
