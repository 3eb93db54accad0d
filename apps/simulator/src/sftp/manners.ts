import { z } from 'zod';

export const FORBIDDABLE = ['list', 'stat', 'read', 'rename', 'remove'] as const;

/** The ways in which a mailbox server differs from a plain one. */
export const mannersSchema = z.strictObject({
  /** What is refused in the folder that takes uploads. */
  forbid: z.array(z.enum(FORBIDDABLE)).default([]),
  /** A file goes as it is opened for reading, whether or not the download ends. */
  downloadOnce: z.boolean().default(false),
  /** How far a file's time in a stat is from that in a listing. */
  statSkewSeconds: z.int().default(0),
  /** Either will do by default. */
  login: z.enum(['key-or-password', 'key-then-password']).default('key-or-password'),
  /** After this many wrong passwords in a row, even the right one is refused. 0 never locks. */
  lockAfter: z.int().min(0).default(0),
});

export type Manners = z.output<typeof mannersSchema>;
