import { hash } from 'node:crypto';
import { setImmediate as breathe } from 'node:timers/promises';
import { type Cell, copyLine, copyRows, type Transaction } from '../../platform/database/sql.js';
import { JOURNAL_COLUMNS } from '../../platform/journal/journal.service.js';
import type { InstructionEntity } from '../lifecycle/instruction.entity.js';

const INSTRUCTION_COLUMNS = `instructions (
  id, status, status_reason, type, member, business_date, reference, symbol, instruction, fixml, findings, fingerprint,
  position_key, match_key, second_key, late_reason, upload_id, submitted_by, submitted_at, updated_at,
  replaces, request_id, on_behalf_of, confined, stake)`;

/** Stores new instructions with their first journal entries. Each chunk is made while the database stores the one before. */
export async function insertInstructions(
  tx: Transaction,
  chunks: Iterable<InstructionEntity[]>,
  now: Date,
): Promise<void> {
  const at = now.toISOString();
  const entries: Buffer[] = [];
  async function* instructionRows() {
    for (const chunk of chunks) {
      if (entries.length) await breathe();
      let [rows, firstEntries] = ['', ''];
      for (const instruction of chunk) {
        const json = JSON.stringify(instruction.instruction);
        rows += copyLine(rowOf(instruction, json, at));
        firstEntries += copyLine(firstEntryOf(instruction, json, at));
      }
      entries.push(Buffer.from(firstEntries));
      yield Buffer.from(rows);
    }
  }
  await copyRows(tx, INSTRUCTION_COLUMNS, instructionRows());
  await copyRows(tx, JOURNAL_COLUMNS, entries);
}

/** The same in one round trip, where COPY takes four. */
export async function insertFewInstructions(
  tx: Transaction,
  instructions: InstructionEntity[],
  now: Date,
): Promise<void> {
  const at = now.toISOString();
  const parameters: Cell[] = [];
  const values = (cells: Cell[]) => `(${cells.map((cell) => `$${parameters.push(cell)}`).join()})`;
  const both = instructions.map((instruction) => {
    const json = JSON.stringify(instruction.instruction);
    return { row: values(rowOf(instruction, json, at)), entry: values(firstEntryOf(instruction, json, at)) };
  });
  await tx.query(
    `WITH stored AS (INSERT INTO ${INSTRUCTION_COLUMNS} VALUES ${both.map(({ row }) => row).join()})
     INSERT INTO ${JOURNAL_COLUMNS} VALUES ${both.map(({ entry }) => entry).join()}`,
    parameters,
  );
}

// prettier-ignore
const rowOf = (row: InstructionEntity, json: string, at: string): Cell[] => [
  row.id, row.status, row.statusReason, row.type, row.member, row.businessDate, row.reference, row.symbol, json, row.fixml,
  JSON.stringify(row.findings), row.fingerprint, row.positionKey, row.matchKey, row.secondKey, row.lateReason, row.uploadId,
  row.submittedBy, at, at, row.replaces, row.requestId, row.onBehalfOf, row.confined,
  row.stake && JSON.stringify(row.stake),
];

/** It holds the message, so that the sealed audit trail vouches for what was submitted and not only for when. */
function firstEntryOf(row: InstructionEntity, json: string, at: string): Cell[] {
  const data = {
    type: row.type,
    businessDate: row.businessDate,
    reference: row.reference,
    fixml: row.fixml,
    instructionSha256: hash('sha256', json),
    uploadId: row.uploadId ?? undefined,
    lateReason: row.lateReason ?? undefined,
    replaces: row.replaces ?? undefined,
    onBehalfOf: row.onBehalfOf ?? undefined,
  };
  return [at, row.submittedBy, 'instruction', row.id, row.status, row.member, row.statusReason, JSON.stringify(data)];
}
