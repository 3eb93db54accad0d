import { hasErrors, type Finding } from '#libs/base/findings';
import { checkInstruction } from '#libs/occ/instructions';
import { averageOf, type AveragePrice } from './average.js';
import { checkRequest } from './check.js';
import { deal, type Part } from './deal.js';
import type { Allocation, AllocationRequest } from './request.js';
import { termsOf } from './terms.js';

/** An allocation names one trade, so each takes its whole quantity from one fill. */
export interface PlannedAllocation {
  fillId: string;
  quantity: number;
  instruction: Allocation;
}

/** All or nothing: with an error among the findings there are no allocations. */
export interface AllocationPlan {
  allocations: PlannedAllocation[];
  average?: AveragePrice;
  findings: Finding[];
}

/** Checked `allocation` instructions for a request. `allocationId` names each, by its place in the plan. */
export function planAllocations(request: AllocationRequest, allocationId: (index: number) => string): AllocationPlan {
  const found = checkRequest(request);
  if (hasErrors(found)) return { allocations: [], findings: found };

  const parts = deal(request);
  const average = request.method === 'average-price' ? averageOf(parts) : undefined;
  const allocations: PlannedAllocation[] = [];
  for (const [index, part] of parts.entries()) {
    const { instruction, findings } = checkInstruction({
      ...draftOf(part, request, average),
      allocationId: allocationId(index),
    });
    for (const finding of findings) found.push(inRequest(finding, part, request));
    if (instruction?.type === 'allocation')
      allocations.push({ fillId: part.fill.id, quantity: part.quantity, instruction });
  }
  const findings = [...new Map(found.map((finding) => [finding.path + finding.message, finding])).values()];
  return hasErrors(findings) ? { allocations: [], findings } : { allocations, average, findings };
}

function draftOf({ fill, receiver, quantity }: Part, request: AllocationRequest, average?: AveragePrice) {
  const terms = termsOf(fill);
  const { type = terms.account.type, customerAccount = terms.account.customerAccount } = request.account;
  return {
    ...terms,
    type: 'allocation',
    businessDate: request.businessDate,
    quantity,
    price: average?.price ?? fill.price,
    averagePriced: average !== undefined,
    positionEffect: terms.positionEffect ?? request.positionEffect,
    account: { ...request.account, type, customerAccount },
    contraAccount: request.receivers[receiver]?.account,
    remarks: request.remarks,
  };
}

const REQUEST_FIELDS = /^(businessDate|account|positionEffect|remarks|allocationId)\b/;

/** Points a finding about an instruction at what the user can change: the request, a receiver or a fill. */
function inRequest(finding: Finding, { fill, receiver }: Part, request: AllocationRequest): Finding {
  const { path, message } = finding;
  if (path.startsWith('contraAccount'))
    return { ...finding, path: path.replace('contraAccount', `receivers.${receiver}.account`) };
  if (REQUEST_FIELDS.test(path)) return finding;
  const at = request.fills.findIndex((free) => free.fill === fill);
  return { ...finding, path: `fills.${at}.${path}`, message: `Fill ${fill.id}: ${message}` };
}
