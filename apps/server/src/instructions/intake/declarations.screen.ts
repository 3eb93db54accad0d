import { hasErrors } from '#libs/base/findings';
import { type Declaration, DeclaredPositions, isDeclaration, type SecondDeclaration } from '#libs/occ/screening';
import { lookUp } from '../../platform/database/sql.js';
import { IS_LIVE } from '../lifecycle/status.js';
import type { Candidate, Screen } from './candidate.js';

/** A position takes one declaration. */
export const furtherDeclarations =
  (reading: SecondDeclaration): Screen =>
  async (db, all) => {
    const candidates = all.filter(({ instruction }) => isDeclaration(instruction));
    const positions = new Map(candidates.map((candidate) => [positionOf(candidate), candidate]));
    const stored = await lookUp<{ key: string; id: string; instruction: Declaration }>(
      db,
      `SELECT key, id, instruction FROM json_to_recordset($1) AS wanted (key text, position bigint, date date),
       LATERAL (SELECT id, instruction FROM instructions
                WHERE (position_key, business_date) = (position, date)
                  AND type IN ('do-not-exercise', 'expiring-exercise') AND ${IS_LIVE} OFFSET 0) AS live ORDER BY id`,
      [...positions].map(([key, { positionKey, instruction }]) => ({
        key,
        position: positionKey,
        date: instruction.businessDate,
      })),
    );
    const declared = new DeclaredPositions(reading);
    for (const { key, id, instruction } of stored) declared.note(key, instruction, `instruction ${id}`);

    for (const candidate of candidates) {
      const [declaration, position] = [candidate.instruction as Declaration, positionOf(candidate)];
      for (const finding of declared.judge(position, declaration)) candidate.report(finding);
      if (!hasErrors(candidate.findings)) declared.note(position, declaration, candidate.label);
    }
  };

const positionOf = ({ positionKey, instruction }: Candidate) => `${positionKey} ${instruction.businessDate}`;
