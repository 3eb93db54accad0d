import { hasErrors } from '#libs/base/findings';
import type { InstructionOf } from '#libs/occ/instructions';
import { lookUp } from '../../platform/database/sql.js';
import { IS_LIVE } from '../lifecycle/status.js';
import { type Candidate, isDeclaration, type Screen } from './candidate.js';
import { findings } from './codes.js';
import type { InstructionsSettings } from './instructions.settings.js';

type Declaration = InstructionOf<'do-not-exercise' | 'expiring-exercise'>;
type Reading = InstructionsSettings['instructions']['secondDeclaration'];

/** The declarations of one type on one position. */
interface Declared {
  last: string;
  /** Infinity for the whole position. */
  contracts: number;
}

const OPPOSITE = { 'do-not-exercise': 'expiring-exercise', 'expiring-exercise': 'do-not-exercise' } as const;

/** A position takes one declaration. */
export const furtherDeclarations =
  (reading: Reading): Screen =>
  async (db, all) => {
    const candidates = all.filter(isDeclaration);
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
    const declared = new Map<string, Declared>();
    const note = (position: string, declaration: Declaration, last: string) => {
      const key = `${position} ${declaration.type}`;
      declared.set(key, { last, contracts: (declared.get(key)?.contracts ?? 0) + contractsOf(declaration) });
    };
    for (const { key, id, instruction } of stored) note(key, instruction, `instruction ${id}`);

    for (const candidate of candidates) {
      const [declaration, position] = [candidate.instruction as Declaration, positionOf(candidate)];
      const contrary = declared.get(`${position} ${OPPOSITE[declaration.type]}`);
      const earlier = declared.get(`${position} ${declaration.type}`);
      if (contrary) candidate.report(contradiction(declaration, contrary));
      if (earlier) candidate.report(repetition(declaration, earlier, reading));
      if (!hasErrors(candidate.findings)) note(position, declaration, candidate.label);
    }
  };

const positionOf = ({ positionKey, instruction }: Candidate) => `${positionKey} ${instruction.businessDate}`;

const contractsOf = ({ all, quantity = 0 }: Declaration) => (all ? Infinity : quantity);

function contradiction({ type }: Declaration, { last }: Declared) {
  const message = `This position also has a declaration of the type ${OPPOSITE[type]}: ${last}. Keep only the one that is meant.`;
  return findings.warning('contrary-declarations', 'type', message);
}

function repetition(declaration: Declaration, { last, contracts }: Declared, reading: Reading) {
  const verb = declaration.type === 'do-not-exercise' ? 'left unexercised' : 'exercised';
  const outcome = (count: number) => `${count === Infinity ? 'all' : count} will be ${verb}`;
  const [added, replaced] = [outcome(contracts + contractsOf(declaration)), outcome(contractsOf(declaration))];
  const effect = {
    adds: `OCC adds them up, so ${added}.`,
    replaces: `OCC takes the last, so ${replaced}.`,
    unknown: `If OCC adds them up, ${added}; if it takes the last, ${replaced}. Its guide does not say which.`,
  }[reading];
  return findings.warning(
    'repeated-declaration',
    'quantity',
    `This position already has such a declaration: ${last}. ${effect}`,
  );
}
