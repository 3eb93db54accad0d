// A give-up takes one response, be it made in the inbox or as a repair.
import type { InstructionEntity } from '../../instructions/lifecycle/instruction.entity.js';
import { IS_LIVE } from '../../instructions/lifecycle/status.js';
import { rows, type Transaction } from '../../platform/database/sql.js';
import { conflict } from '../../platform/http/problem.js';

/** The lock of whatever changes a give-up or responds to one. */
export const GIVE_UPS = 'give-ups';

export async function requireOnlyResponse(tx: Transaction, { id, matchKey, member, businessDate }: InstructionEntity) {
  const [other] = await rows<{ id: string }>(
    tx,
    `SELECT id FROM instructions WHERE (match_key, member, business_date) = ($1, $2, $3)
       AND type = 'allocation-response' AND ${IS_LIVE} AND id <> $4`,
    [matchKey, member, businessDate, id],
  );
  if (other) throw conflict(`Instruction ${other.id} already answers that give-up. Close this reject instead.`);
}
