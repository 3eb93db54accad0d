import { hash } from 'node:crypto';
import { In } from 'typeorm';
import { compareText, isObject } from '#libs/base/collections';
import { rows, type Transaction } from '../../platform/database/sql.js';
import type { Caller } from '../../platform/http/caller.js';
import { conflict, type Problem } from '../../platform/http/problem.js';
import { InstructionEntity } from '../lifecycle/instruction.entity.js';
import type { Status } from '../lifecycle/status.js';

export interface Attempt {
  key: string;
  bodySha256: string;
  caller: Caller;
  /** Unknown when the body is no valid instruction. */
  member?: string;
}

interface UsedKey {
  key: string;
  member: string;
  caller: string;
  body_sha256: string;
  instruction_id: string;
  first_status: Status;
  first_reason: string | null;
}

const sortKeys = (_key: string, value: unknown) =>
  isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b))) : value;

/** Of the body as sent, before any default: a retry after midnight must still be the same body. */
export const bodyHash = (body: unknown): string => hash('sha256', JSON.stringify(body ?? null, sortKeys));

/** The answers already given to these keys. A key belongs to its member too, so it outlives a change of API key. */
export async function earlierAnswers(
  tx: Transaction,
  attempts: Attempt[],
): Promise<Map<Attempt, InstructionEntity | Problem>> {
  const answers = new Map<Attempt, InstructionEntity | Problem>();
  if (!attempts.length) return answers;
  const used = await rows<UsedKey>(tx, 'SELECT * FROM idempotency_keys WHERE key = ANY($1)', [
    attempts.map(({ key }) => key),
  ]);
  if (!used.length) return answers;
  const instructions = await tx.findBy(InstructionEntity, { id: In(used.map((row) => row.instruction_id)) });
  for (const attempt of attempts) {
    const { key, member, caller, bodySha256 } = attempt;
    const first = used.find(
      (row) => row.key === key && caller.sees(row.member) && (row.member === member || row.caller === caller.name),
    );
    const instruction = instructions.find(({ id }) => id === first?.instruction_id);
    if (!first || !instruction) continue;
    const taken = `This Idempotency-Key was used for instruction ${instruction.id}, which has another body. Give each instruction its own key.`;
    answers.set(attempt, first.body_sha256 === bodySha256 ? asFirstAnswered(instruction, first) : conflict(taken));
  }
  return answers;
}

function asFirstAnswered(instruction: InstructionEntity, first: UsedKey): InstructionEntity {
  return {
    ...instruction,
    status: first.first_status,
    statusReason: first.first_reason,
    presumed: false,
    repairedBy: null,
    replacedBy: null,
    heldLate: false,
    batchId: null,
    batchLine: null,
    updatedAt: instruction.submittedAt,
  };
}

export async function rememberKeys(tx: Transaction, uses: [Attempt, InstructionEntity][]): Promise<void> {
  if (!uses.length) return;
  const used = uses.map(([{ key, caller, bodySha256 }, { id, member, status, statusReason }]): UsedKey => {
    return {
      key,
      member,
      caller: caller.name,
      body_sha256: bodySha256,
      instruction_id: id,
      first_status: status,
      first_reason: statusReason,
    };
  });
  await tx.query('INSERT INTO idempotency_keys SELECT * FROM json_populate_recordset(NULL::idempotency_keys, $1)', [
    JSON.stringify(used),
  ]);
}
