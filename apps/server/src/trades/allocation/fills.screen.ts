import { isDeepStrictEqual } from 'node:util';
import type { EntityManager } from 'typeorm';
import { type Finding, hasErrors, quoted } from '#libs/base/findings';
import type { Fill } from '#libs/cfe';
import type { InstructionOf } from '#libs/occ/instructions';
import type { Candidate, Screen } from '../../instructions/intake/candidate.js';
import { lookUp } from '../../platform/database/sql.js';
import { FillEntity } from '../fills/fill.entity.js';
import { type HeldFill, lockFills, withHoldings } from '../fills/holdings.js';
import { findings } from './codes.js';

type Allocation = InstructionOf<'allocation'>;

/** Holds every allocation to the fill that it names, whether it is typed, uploaded, repaired or made from the fill. */
export const withinFills: Screen = async (db, all) => {
  const candidates = all.filter(({ instruction }) => instruction.type === 'allocation');
  const fills = await fillsNamedBy(db, candidates);
  for (const [at, candidate] of candidates.entries()) {
    const [fill, { instruction }] = [fills.get(at), candidate];
    if (!fill || instruction.type !== 'allocation') continue;
    const finding = judge(instruction, fill);
    if (finding) candidate.report(finding);
    if (!hasErrors(candidate.findings)) fill.allocated += instruction.quantity;
  }
};

/** By the candidate's place. The fills stay locked until the candidates are stored. */
async function fillsNamedBy(db: EntityManager, candidates: Candidate[]): Promise<Map<number, HeldFill | undefined>> {
  const named = await lookUp<{ at: number; id: string }>(
    db,
    `SELECT at, id FROM json_to_recordset($1) AS given (at integer, member text, instruction json, "seesAll" boolean)
     JOIN fills ON id = fill_named_by(instruction) AND coalesce(fills.member = given.member, "seesAll")`,
    candidates.map(({ member, instruction, submitter }, at) => ({
      at,
      member,
      instruction,
      seesAll: submitter.caller.sees(null),
    })),
  );
  if (!named.length) return new Map();
  const ids = [...new Set(named.map(({ id }) => id))];
  await lockFills(db, ids);
  const fills = await db.createQueryBuilder(FillEntity, 'fill').where('fill.id = ANY(:ids)', { ids }).getMany();
  const byId = new Map((await withHoldings(db, fills)).map((fill) => [fill.id, fill]));
  return new Map(named.map(({ at, id }) => [at, byId.get(id)]));
}

function judge(allocation: Allocation, { id, status, allocated, fill }: HeldFill): Finding | undefined {
  if (status === 'busted')
    return findings.error('fill-busted', 'tradeId', `Fill ${id} was busted, so there is nothing to give up.`);
  const free = Math.max(0, (fill.quantity ?? fill.tradedQuantity ?? Infinity) - allocated);
  if (allocation.quantity > free) {
    const wait = status === 'pending' ? ' If its restatement will make it larger, wait for that.' : '';
    const message = `It gives up ${allocation.quantity} contracts, but fill ${id} has ${free} free. Give up fewer, or first cancel another of its allocations.${wait}`;
    return findings.error('fill-over-allocated', 'quantity', message);
  }
  if (status === 'ready') return difference(allocation, fill);
  return findings.warning('fill-differs', 'tradeId', `Fill ${id} is ${status}. Check that this is what clears.`);
}

function difference(allocation: Allocation, fill: Fill): Finding | undefined {
  const compared = allocation.averagePriced ? (['instrument'] as const) : (['instrument', 'price'] as const);
  const name = compared.find((each) => !isDeepStrictEqual(allocation[each], fill[each]));
  if (!name) return undefined;
  const message = `The ${name} of fill ${fill.id} is ${quoted(fill[name])}, not ${quoted(allocation[name])}. Check it.`;
  return findings.warning('fill-differs', name, message);
}
