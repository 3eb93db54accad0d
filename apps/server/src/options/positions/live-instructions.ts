import { type EntityManager } from 'typeorm';
import { groupBy } from '#libs/base/collections';
import { type LiveDeclaration } from '#libs/occ/expiry';
import { type Instruction } from '#libs/occ/instructions';
import { IS_LIVE, type Status } from '../../instructions/lifecycle/status.js';
import { rows } from '../../platform/database/sql.js';

export interface LiveInstruction {
  id: string;
  status: Status;
  instruction: Instruction;
}

/** SQL, as the index on `position_key` has it. */
export const ACTS_ON_POSITION = `type IN (
  'exercise', 'do-not-exercise', 'expiring-exercise', 'spread', 'account-transfer', 'cmta-transfer', 'position-adjustment')`;

const COLUMNS = 'position_key AS key, id, status, instruction';

/** The date's live instructions on these positions, oldest first. */
export async function liveOn(db: EntityManager, date: string, keys: string[]): Promise<Map<string, LiveInstruction[]>> {
  const live = await rows<LiveInstruction & { key: string }>(
    db,
    `SELECT live.* FROM unnest($2::bigint[]) AS wanted (position), LATERAL (
       SELECT ${COLUMNS} FROM instructions
       WHERE position_key = position AND business_date = $1 AND ${ACTS_ON_POSITION} AND ${IS_LIVE} OFFSET 0) AS live ORDER BY id`,
    [date, keys],
  );
  return groupBy(live, ({ key }) => key);
}

export function declarationsAmong(live: LiveInstruction[] = []): LiveDeclaration[] {
  return live.flatMap(({ id, status, instruction }) => {
    if (instruction.type !== 'do-not-exercise' && instruction.type !== 'expiring-exercise') return [];
    return { id, status, type: instruction.type, quantity: instruction.quantity, all: instruction.all };
  });
}
