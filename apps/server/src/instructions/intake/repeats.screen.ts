import { hasErrors, quoted } from '#libs/base/findings';
import { lookUp } from '../../platform/database/sql.js';
import { IS_LIVE } from '../lifecycle/status.js';
import type { Candidate, Screen } from './candidate.js';
import { findings } from './codes.js';

/** Tells each candidate of the earlier instruction, stored or among the candidates, that has its key. */
function reportRepeats(
  candidates: Candidate[],
  stored: { key: string; id: string }[],
  keyOf: (candidate: Candidate) => string,
  report: (candidate: Candidate, other: string) => void,
): void {
  const seen = new Map(stored.map(({ key, id }) => [key, `instruction ${id}`]));
  for (const candidate of candidates) {
    const other = seen.get(keyOf(candidate));
    if (other) report(candidate, other);
    else if (!hasErrors(candidate.findings)) seen.set(keyOf(candidate), candidate.label);
  }
}

export const takenReferences: Screen = async (db, all) => {
  const candidates = all.filter(({ instruction }) => instruction.reference);
  const keyOf = ({ member, instruction }: Candidate) =>
    `${member} ${instruction.businessDate} ${instruction.reference}`;
  const stored = await lookUp<{ key: string; id: string }>(
    db,
    `SELECT concat_ws(' ', member, business_date, reference) AS key, id
     FROM json_to_recordset($1) AS wanted (reference text, member text, business_date date)
     JOIN instructions USING (reference, member, business_date)`,
    candidates.map(({ member, instruction }) => ({
      member,
      reference: instruction.reference,
      business_date: instruction.businessDate,
    })),
  );
  reportRepeats(candidates, stored, keyOf, (candidate, other) => {
    const { reference, businessDate } = candidate.instruction;
    const message = `${quoted(reference)} is already the reference of ${other}, for this member on ${businessDate}. If this is a new instruction, give it another.`;
    candidate.report(findings.error('reference-taken', 'reference', message));
  });
};

export const likelyDuplicates: Screen = async (db, candidates) => {
  const stored = await lookUp<{ key: string; id: string }>(
    db,
    `SELECT key, id FROM json_to_recordset($1) AS wanted (key bigint),
     LATERAL (SELECT id FROM instructions WHERE fingerprint = key AND ${IS_LIVE} LIMIT 1) AS live`,
    candidates.map(({ fingerprint }) => ({ key: fingerprint })),
  );
  reportRepeats(
    candidates,
    stored,
    ({ fingerprint }) => fingerprint,
    (candidate, other) => {
      const message = `It has the same content as ${other}, and OCC would act on both. Cancel one unless both are meant.`;
      candidate.report(findings.warning('likely-duplicate', '', message));
    },
  );
};
