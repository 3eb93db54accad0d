import { sum } from '#libs/base/collections';
import { isReady, type ReadyFill } from '../fills/fill.js';
import { byTime } from '../fills/fold.js';
import { apportion } from './apportion.js';
import { available } from './check.js';
import type { AllocationRequest } from './request.js';

/** So many contracts of one fill, for the receiver at this index. */
export interface Part {
  fill: ReadyFill;
  receiver: number;
  quantity: number;
}

/** Deals out the earliest free contracts until every receiver has its quantity. */
export function deal({ fills, receivers, method }: AllocationRequest): Part[] {
  const split = method === 'pro-rata' ? apportion : inOrder;
  let wanted = receivers.map((receiver) => receiver.quantity);
  const parts: Part[] = [];
  for (const free of fills.toSorted((a, b) => byTime(a.fill, b.fill))) {
    const { fill } = free;
    const taken = Math.min(available(free), sum(wanted));
    if (!taken || !isReady(fill)) continue;
    // Sharing by what is still wanted makes up for earlier rounding, so the totals come out exact.
    const quantities = split(taken, wanted);
    wanted = wanted.map((quantity, receiver) => quantity - (quantities[receiver] ?? 0));
    for (const [receiver, quantity] of quantities.entries()) if (quantity) parts.push({ fill, receiver, quantity });
  }
  return parts;
}

function inOrder(quantity: number, wanted: readonly number[]): number[] {
  let left = quantity;
  return wanted.map((most) => {
    const taken = Math.min(most, left);
    left -= taken;
    return taken;
  });
}
