import type { InstructionOf } from '#libs/occ/instructions';
import type { Fill } from '../fills/fill.js';

export type Allocation = InstructionOf<'allocation'>;

/** A fill, and how many of its contracts no standing allocation holds. */
export interface FreeFill<F extends Fill = Fill> {
  fill: F;
  free: number;
}

export interface Receiver {
  account: Allocation['contraAccount'];
  quantity: number;
}

/**
 * `in-order`: the first receiver takes the earliest contracts. `pro-rata`: each fill is shared among the receivers.
 * `average-price`: as in order, but all at one price.
 */
export const ALLOCATION_METHODS = ['in-order', 'pro-rata', 'average-price'] as const;
export type AllocationMethod = (typeof ALLOCATION_METHODS)[number];

export interface AllocationRequest {
  businessDate: string;
  /** The executing member. The type and the customer account are each fill's own unless given. */
  account: Pick<Allocation['account'], 'member'> & Partial<Allocation['account']>;
  /** Of one contract, side and trade date. */
  fills: readonly FreeFill[];
  receivers: readonly Receiver[];
  /** `in-order` by default. */
  method?: AllocationMethod;
  /** For fills whose order did not say. */
  positionEffect?: Allocation['positionEffect'];
  remarks?: string;
}
