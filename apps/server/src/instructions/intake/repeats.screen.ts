import { hasErrors } from '#libs/base/findings';
import { matchKeys } from '#libs/occ/reconcile';
import { likelyDuplicate, repeatedAllocationId, screeningFindings } from '#libs/occ/screening';
import { lookUp } from '../../platform/database/sql.js';
import { IS_LIVE } from '../lifecycle/status.js';
import type { Candidate, Screen } from './candidate.js';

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

export const likelyDuplicates: Screen = async (db, candidates) => {
  const stored = await lookUp<{ key: string; id: string; isLive: boolean }>(
    db,
    `SELECT key, id, live AS "isLive" FROM json_to_recordset($1) AS wanted (key bigint),
     LATERAL (SELECT id, ${IS_LIVE} AS live FROM instructions WHERE fingerprint = key AND (${IS_LIVE} OR disputed) LIMIT 1) AS same`,
    candidates.map(({ fingerprint }) => ({ key: fingerprint })),
  );
  const disputed = new Set(stored.flatMap(({ key, isLive }) => (isLive ? [] : key)));
  const fresh = candidates.filter(({ repairOf }) => !repairOf?.disputed);
  reportRepeats(
    fresh,
    stored,
    ({ fingerprint }) => fingerprint,
    (candidate, other) => {
      const risk = disputed.has(candidate.fingerprint) ? MAY_HAVE_TAKEN_EFFECT : undefined;
      candidate.report(likelyDuplicate(other, risk));
    },
  );
  for (const candidate of candidates) {
    if (!candidate.repairOf?.disputed) continue;
    const message = `It repairs instruction ${candidate.repairOf.id}, ${MAY_HAVE_TAKEN_EFFECT}`;
    candidate.report(screeningFindings.warning('likely-duplicate', '', message));
  }
};

const MAY_HAVE_TAKEN_EFFECT =
  'which OCC had taken, whatever it is shown as now. OCC may act on both: check with OCC first.';

/** How long an allocation may wait for its answer, and so how long its id stays in use. */
const ID_DAYS = 30;

/** An allocation and the response to a give-up each go by the allocation's id. */
export const repeatedAllocationIds: Screen = async (db, all) => {
  const candidates = all.filter(({ instruction }) => 'allocationId' in instruction);
  const keyOf = ({ instruction, member }: Candidate) => `${instruction.type} ${member} ${matchKeys(instruction)[0]}`;
  const stored = await lookUp<{ key: string; id: string }>(
    db,
    `SELECT key, id FROM json_to_recordset($1) AS wanted (key text, type text, member text, match bigint, date date),
     LATERAL (SELECT id FROM instructions
              WHERE match_key = match AND business_date >= date - ${ID_DAYS} AND (type, member) = (wanted.type, wanted.member)
                AND ${IS_LIVE} ORDER BY id + 0 DESC LIMIT 1) AS live`,
    candidates.map((candidate) => {
      const { instruction, member } = candidate;
      return {
        key: keyOf(candidate),
        type: instruction.type,
        member,
        match: matchKeys(instruction)[0],
        date: instruction.businessDate,
      };
    }),
  );
  reportRepeats(candidates, stored, keyOf, (candidate, other) =>
    candidate.report(repeatedAllocationId(candidate.instruction, other)),
  );
};
