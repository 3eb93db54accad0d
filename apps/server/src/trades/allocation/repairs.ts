import type { InstructionEntity } from '../../instructions/lifecycle/instruction.entity.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { conflict } from '../../platform/http/problem.js';

/** The repair of an allocation stays in its group, so that a change to any fill of its average price reaches it too. */
export async function keepInGroup(
  tx: Transaction,
  original: InstructionEntity,
  repair: InstructionEntity,
): Promise<void> {
  const [was, is] = [original.instruction, repair.instruction];
  if (was.type !== 'allocation' || is.type !== 'allocation' || original.member !== repair.member) return;

  const [stale] = await rows<{ reason: string }>(tx, 'SELECT reason FROM stale_allocations WHERE instruction_id = $1', [
    original.id,
  ]);
  if (stale && is.averagePriced && is.price === was.price)
    throw conflict(
      `${stale.reason} The average price no longer holds. Close this reject, and allocate the fills again.`,
    );

  await tx.query(
    `INSERT INTO fill_allocations SELECT $2, fill_id, group_id FROM fill_allocations
     WHERE instruction_id = $1 AND fill_id = fill_named_by($3)`,
    [original.id, repair.id, JSON.stringify(is)],
  );
}
