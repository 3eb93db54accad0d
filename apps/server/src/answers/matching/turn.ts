/**
 * The lock of whatever changes an answer, or the status of an instruction that is at OCC.
 * It comes before those of batches, instructions, give-ups and exceptions, in that order.
 */
export const MATCHING = 'acknowledgements';
