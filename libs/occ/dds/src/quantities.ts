import type { Block } from './block.js';
import { count } from './values.js';

/** FIX may leave out the side that is zero, but not both. */
export const readLongAndShort = (quantity: Block) => ({
  long: quantity.has('Short') ? (quantity.optional('Long', count, 'error') ?? 0) : quantity.required('Long', count),
  short: quantity.optional('Short', count, 'error') ?? 0,
});
