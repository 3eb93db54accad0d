import { attachBooks, readBooks, readDdsFiles, reconcileDays } from '#libs/occ/reconcile';
import { markingElections, stockLoanDays } from '#simulator/stock-loan/index';

export const MEMBER = '00608';
export const OPTIONS = { member: MEMBER, marking: markingElections(MEMBER) };

/** A few small days over Thanksgiving, crowded with corporate actions. */
export const simulate = (options) => [
  ...stockLoanDays({
    member: MEMBER,
    firstDay: '2026-11-23',
    days: 5,
    positions: 20,
    trades: 20,
    actions: 3,
    ...options,
  }),
];

export const textOf = (file) => [...file.chunks()].join('');

export const booksOf = (simulated) =>
  simulated.flatMap((day) => day.books().map((line) => `${JSON.stringify(line)}\n`)).join('');

export const read = (files) =>
  readDdsFiles(
    files.map((file) => ({ name: file.name, source: [Buffer.from(textOf(file))] })),
    MEMBER,
  );

/** The days as the engine takes them, by way of their FIXML and the firm's books. */
export async function received(simulated, files = simulated.flatMap((day) => day.files)) {
  const dds = await read(files);
  const books = await readBooks([Buffer.from(booksOf(simulated))]);
  const findings = [...dds.findings, ...books.findings];
  if (findings.length) throw new Error(JSON.stringify(findings));
  return attachBooks(dds.days, books.lines, MEMBER).days;
}

export function exceptions(days, options = {}) {
  const results = reconcileDays(days, { ...OPTIONS, ...options });
  return { breaks: results.flatMap(({ breaks }) => breaks), gaps: results.flatMap(({ gaps }) => gaps) };
}
