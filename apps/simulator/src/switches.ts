import { createHash } from 'node:crypto';
import { z } from 'zod';
import { mannersSchema } from './sftp/manners.js';
import { Random } from './stock-loan/random.js';

const share = z.number().min(0).max(1).default(0);
const milliseconds = z.int().min(0).default(0);
const contracts = z.int().min(0);
const range = z
  .tuple([contracts, contracts])
  .refine(([least, most]) => least <= most, 'A range starts at its lower end');

/** How the simulator behaves. Any of it can be changed while it runs. */
export const switchesSchema = z.strictObject({
  /** Decides every matter of chance. */
  seed: z.int().default(1),
  /** Contracts held, long and short alike, in a position that nobody has set: a number, or a range to draw from. */
  openingPosition: z.union([contracts, range]).default(10_000),
  /**
   * `at-once` takes a file before the SFTP rename or close that made it is answered. `on-close` does so whatever its
   * name, and however little was written. `never` waits for `settle()`.
   */
  collect: z.enum(['polling', 'at-once', 'on-close', 'never']).default('polling'),
  /** The share of uploads whose close is carried out, and then answered by cutting the connection. */
  loseCloseReplies: share,
  ...mannersSchema.shape,
  /** Accepts a whole file on one line. */
  singleLine: z.boolean().default(false),
  /** What a second declaration on one position does to the first, at expiry. */
  secondDeclaration: z.enum(['replaces', 'adds']).default('replaces'),
  /** The share of transfers and allocations that the contra firm refuses. */
  contraRefuses: share,
  /** From "pending" to the contra firm's answer. */
  contraDelayMs: milliseconds,
  /** The longest that an answer is held back. */
  delayMs: milliseconds,
  /** The share of answers that are never sent. */
  drop: share,
  /** The share of answers that are sent again in a later file. */
  repeat: share,
  /** Lets answers overtake each other, within a file and, with a delay, across files. */
  reorder: z.boolean().default(false),
  /** Sends no answer but a reject. */
  rejectsOnly: z.boolean().default(false),
});

export type Switches = z.output<typeof switchesSchema>;

/** Chance that hangs on the seed and the subject alone, and so neither on timing nor on a restart. */
export function chanceFor({ seed }: Switches, subject: string): Random {
  return new Random(createHash('md5').update(`${seed} ${subject}`).digest().readInt32BE());
}

export function openingPosition(switches: Switches, key: string): number {
  const { openingPosition: opening } = switches;
  return typeof opening === 'number' ? opening : chanceFor(switches, key).between(...opening);
}
