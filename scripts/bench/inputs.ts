import { writeFile } from 'node:fs/promises';
import { dayOfInstructions } from '#cli/demo/instructions';
import { Calendar } from '#libs/base/calendar';
import { stockLoanDays } from '#simulator/stock-loan/index';
import type { Bench } from './bench.js';

export const MEMBER = '00417';
export const BUSINESS_DATE = new Calendar().businessDate(new Date());

export const tradesFile = (bench: Bench, trades: number): Promise<string> =>
  bench.file(`trades-${trades}.xml`, async (path) => {
    const [day] = stockLoanDays({ member: MEMBER, firstDay: '2026-01-30', days: 1, positions: 5000, trades });
    await writeFile(path, day?.files.find(({ kind }) => kind === 'trades')?.chunks() ?? []);
  });

const { morning, midday, afterTheClose } = dayOfInstructions(BUSINESS_DATE);
const SAMPLES: object[] = [...morning, ...midday, ...afterTheClose];

/** The demo's mix of types. No two numbers give the same content, so none is a likely duplicate. */
export function instruction(number: number): object {
  const sample = SAMPLES[number % SAMPLES.length] as { instrument: object };
  const symbol = `S${number.toString(36).toUpperCase()}`;
  const instrument = { ...sample.instrument, symbol };
  return { ...sample, instrument, businessDate: BUSINESS_DATE, reference: `bench/${number}` };
}

export const instructionsFile = (bench: Bench, instructions: number): Promise<string> =>
  bench.file(`instructions-${instructions}.jsonl`, (path) => writeFile(path, jsonLines(instructions)));

function* jsonLines(total: number): Generator<string> {
  for (let start = 0; start < total; start += 1000) {
    const length = Math.min(1000, total - start);
    yield Array.from({ length }, (_, index) => `${JSON.stringify(instruction(start + index))}\n`).join('');
  }
}
