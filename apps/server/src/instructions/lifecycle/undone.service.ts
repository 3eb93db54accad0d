import { Injectable } from '@nestjs/common';
import { groupBy } from '#libs/base/collections';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { LARGEST_FEW } from '../../platform/exceptions/crowds.js';
import { type Cause, ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import type { InstructionEntity } from './instruction.entity.js';
import { kinds } from './lifecycle.exceptions.js';
import { Transitions } from './transitions.service.js';

type Ended = Pick<InstructionEntity, 'id' | 'type' | 'member' | 'businessDate' | 'statusReason'>;

const UNDONE = kinds['instruction-undone'];

/** It listens to every cancellation, so that a new way to cancel cannot be silent by oversight. */
@Injectable()
export class Undone {
  constructor(
    private readonly exceptions: ExceptionsService,
    transitions: Transitions,
  ) {
    transitions.listen(['cancelled'], (tx, ids, { isKnown }) => (isKnown ? Promise.resolve() : this.report(tx, ids)));
    transitions.listen(['sent', 'pending-contra', 'accepted', 'rejected'], async (tx, ids, { from }) => {
      if (from?.includes('cancelled')) await exceptions.resolve(tx, UNDONE, ids);
    });
  }

  private async report(tx: Transaction, ids: string[]): Promise<void> {
    const ended = await rows<Ended>(
      tx,
      `SELECT id, type, member, business_date AS "businessDate", status_reason AS "statusReason"
       FROM instructions WHERE id = ANY($1) ORDER BY id`,
      [ids],
    );
    const days = groupBy(ended, ({ member, businessDate }) => member + businessDate);
    await this.exceptions.raise(tx, UNDONE, [...days.values()].flatMap(causesOf));
  }
}

function causesOf(ended: Ended[]): Cause[] {
  const causes = ended.map(({ id, type, member, businessDate, statusReason }) => {
    const message = `Instruction ${id} (${type}) was cancelled, and not by a person. ${statusReason ?? ''}`.trim();
    return { key: id, message, member, businessDate, subject: 'instruction', subjectId: id };
  });
  if (causes.length <= LARGEST_FEW) return causes;
  return causes.slice(0, 1).map((first) => ({
    ...first,
    key: `from ${first.key}`,
    message: `${first.message} So were ${causes.length - 1} more, up to instruction ${causes.at(-1)?.key}.`,
  }));
}
