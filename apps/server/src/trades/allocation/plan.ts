import type { Finding } from '#libs/base/findings';
import { type AllocationPlan, planAllocations } from '#libs/cfe';
import type { HeldFill } from '../fills/holdings.js';
import { type AllocateBody, MOST_AT_ONCE } from './allocations.schemas.js';
import { findings } from './codes.js';

export interface Plan extends AllocationPlan {
  member: string;
}

/** `fills` are the request's, in its order. */
export function planOf(body: AllocateBody, fills: HeldFill[], today: string, groupId: string): Plan {
  const member = body.account?.member ?? fills.find((fill) => fill.member)?.member ?? '';
  const refused = (found: Finding[]) => ({ member, allocations: [], findings: found });
  const wrongMember = checkMember(member, fills);
  if (wrongMember.length) return refused(wrongMember);

  const request = { ...body, businessDate: body.businessDate ?? today, account: { ...body.account, member }, fills };
  const plan = planAllocations(request, (index) => `FILL-${groupId}-${index + 1}`);
  if (plan.allocations.length <= MOST_AT_ONCE) return { ...plan, member };
  const message = `This makes ${plan.allocations.length} allocations, and a request may make ${MOST_AT_ONCE}. Choose fewer fills at a time.`;
  return refused([findings.error('too-many-allocations', 'fills', message)]);
}

function checkMember(member: string, fills: HeldFill[]): Finding[] {
  if (!member) {
    const message = 'The clearing member of these fills is not known. Give account.member, or set fills.member.';
    return [findings.error('fill-member', 'account.member', message)];
  }
  return fills.flatMap((fill, at) => {
    if ((fill.member ?? member) === member) return [];
    const message = `Fill ${fill.id} is cleared by member ${fill.member}, not ${member}. Allocate it from its own member.`;
    return findings.error('fill-member', `fills.${at}`, message);
  });
}

/** What the allocations of one request were each told, said once. */
export const distinct = (found: Finding[]): Finding[] => [
  ...new Map(found.map((finding) => [finding.message, finding])).values(),
];
