import { hasErrors, quoted } from '#libs/base/findings';
import { lookUp, type Transaction } from '../../platform/database/sql.js';
import type { InstructionEntity } from '../lifecycle/instruction.entity.js';
import type { Candidate, Screen } from './candidate.js';
import { findings } from './codes.js';

type Holder = Pick<InstructionEntity, 'id' | 'status' | 'uploadId'> & { key: string };

const keyOf = ({ member, instruction }: Candidate) => `${member} ${instruction.businessDate} ${instruction.reference}`;

/** A cancelled instruction keeps its reference, so that a late retry cannot bring it back. Only `replaces` takes it over. */
export const takenReferences: Screen = async (db, all) => {
  const candidates = all.filter(({ instruction }) => instruction.reference);
  const stored = await lookUp<Holder>(
    db,
    `SELECT concat_ws(' ', member, business_date, reference) AS key, id, status, upload_id AS "uploadId"
     FROM json_to_recordset($1) AS wanted (reference text, member text, business_date date)
     JOIN instructions USING (reference, member, business_date) WHERE replaced_by IS NULL`,
    candidates.map(({ member, instruction }) => ({
      member,
      reference: instruction.reference,
      business_date: instruction.businessDate,
    })),
  );
  const holders = new Map(stored.map((holder) => [holder.key, holder]));
  const takenHere = new Map<string, string>();
  for (const candidate of all) {
    const key = candidate.instruction.reference ? keyOf(candidate) : '';
    const [holder, rival] = [holders.get(key), takenHere.get(key)];
    const named = candidate.submitter.replaces?.instructionId;
    if (rival) refuse(candidate, rival);
    else if (holder && mayReplace(candidate, holder)) candidate.replaces = holder.id;
    else if (holder) refuse(candidate, `instruction ${holder.id}`, holder);
    else if (named) candidate.report(notReplaceable(named));
    if (key && !hasErrors(candidate.findings)) takenHere.set(key, candidate.label);
  }
};

const mayReplace = ({ submitter: { replaces } }: Candidate, { id, status, uploadId }: Holder): boolean =>
  status === 'cancelled' && (replaces?.instructionId === id || replaces?.uploadId === uploadId);

function refuse(candidate: Candidate, other: string, holder?: Holder): void {
  const { reference, businessDate } = candidate.instruction;
  const replaceable = holder?.status === 'cancelled' && (candidate.place ? holder.uploadId : holder.id);
  const fix = replaceable
    ? `That one is cancelled. If this is its correction, add replaces=${replaceable}${candidate.place ? ', the id of its upload' : ''}.`
    : 'If this is a new instruction, give it another.';
  const message = `${quoted(reference)} is already the reference of ${other}, for this member on ${businessDate}. ${fix}`;
  candidate.report(findings.error('reference-taken', 'reference', message));
}

function notReplaceable(id: string) {
  const message = `Instruction ${id} does not hold this reference for this member and date, so there is nothing to take over. Leave out replaces.`;
  return findings.error('not-replaceable', 'reference', message);
}

/** Before their replacements are stored. Of two that race for one reference, the unique index lets one through. */
export async function releaseReferences(tx: Transaction, candidates: Candidate[], ids: string[]): Promise<void> {
  const pairs = candidates.flatMap(({ replaces }, index) => (replaces ? { old: replaces, new: ids[index] } : []));
  await lookUp(
    tx,
    `UPDATE instructions SET replaced_by = pair.new FROM json_to_recordset($1) AS pair (old bigint, new bigint)
     WHERE id = pair.old AND replaced_by IS NULL`,
    pairs,
  );
}
