import { Injectable } from '@nestjs/common';
import { Transitions } from '../../instructions/lifecycle/transitions.service.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { kinds } from '../fills/fills.exceptions.js';
import { allocatedOf } from '../fills/holdings.js';

interface Overdrawn {
  id: string;
  member: string | null;
  businessDate: string;
  quantity: string;
  allocated: string;
}

/**
 * No request can give up more than a fill has, but events can make it so: OCC takes back a reject whose contracts
 * were allocated again, or a fill arrives after allocations that were written by hand.
 */
@Injectable()
export class Excess {
  constructor(
    transitions: Transitions,
    private readonly exceptions: ExceptionsService,
  ) {
    transitions.listen(['accepted', 'rejected', 'cancelled'], async (tx, ids) =>
      this.check(tx, await fillsOf(tx, ids)),
    );
    transitions.listen(['sent', 'pending-contra'], async (tx, ids, { from }) => {
      if (from?.includes('rejected')) await this.check(tx, await fillsOf(tx, ids));
    });
  }

  async check(tx: Transaction, fillIds: string[]): Promise<void> {
    if (!fillIds.length) return;
    const overdrawn = await rows<Overdrawn>(
      tx,
      `SELECT id, member, trade_date AS "businessDate", quantity, ${allocatedOf('fills.id')} AS allocated
       FROM fills WHERE id = ANY($1) AND status = 'ready' AND quantity < ${allocatedOf('fills.id')}`,
      [fillIds],
    );
    const over = new Set(overdrawn.map(({ id }) => id));
    await this.exceptions.resolve(
      tx,
      kinds['fill-over-allocated'],
      fillIds.filter((id) => !over.has(id)),
    );
    await this.exceptions.raise(tx, kinds['fill-over-allocated'], overdrawn.map(causeOf));
  }
}

async function fillsOf(tx: Transaction, instructionIds: string[]): Promise<string[]> {
  const named = await rows<{ id: string }>(
    tx,
    `SELECT DISTINCT fill_named_by(instruction) AS id FROM instructions
     WHERE id = ANY($1) AND type = 'allocation' AND EXISTS (SELECT FROM fills WHERE id = fill_named_by(instruction))`,
    [instructionIds],
  );
  return named.map(({ id }) => id);
}

const causeOf = ({ id, member, businessDate, quantity, allocated }: Overdrawn) => ({
  key: id,
  message: `Fill ${id} has ${quantity} contracts, but its allocations give up ${allocated}.`,
  member,
  businessDate,
  subject: 'fill',
  subjectId: id,
});
