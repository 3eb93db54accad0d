import { z } from 'zod';

const Counts = z
  .object({
    new: z.int(),
    repeated: z.int().describe('Already stored, as the current version or an earlier one.'),
    corrected: z.int().describe('Stored as a new version of an earlier message.'),
    outdated: z.int().describe('Kept as a superseded version, since a file received later has the message too.'),
    setAside: z.int().describe('Could not be read.'),
  })
  .meta({ id: 'DdsCounts' });
export type Counts = z.output<typeof Counts>;

export const FileCounts = Counts.extend({ total: z.int(), byType: z.record(z.string(), Counts) });
export type FileCounts = z.output<typeof FileCounts>;

export const noCounts = (): Counts => ({ new: 0, repeated: 0, corrected: 0, outdated: 0, setAside: 0 });

export function fileCounts(given: Record<string, Partial<Counts>>): FileCounts {
  const all: FileCounts = { ...noCounts(), total: 0, byType: {} };
  for (const [type, some] of Object.entries(given)) {
    const counts = (all.byType[type] = { ...noCounts(), ...some });
    for (const outcome of Counts.keyof().options) {
      all[outcome] += counts[outcome];
      all.total += counts[outcome];
    }
  }
  return all;
}
