import type { Decision, Plan } from '#libs/occ/expiry';

/** At least two decimals, and never rounded. */
function dollars(amount: string): string {
  const [whole = '', cents = ''] = amount.split('.');
  return `${whole.replace(/\B(?=(\d{3})+$)/g, ',')}.${cents.padEnd(2, '0')}`;
}

const unlessZero = (amount: string) => (amount === '0' ? '' : dollars(amount));
const words = (...parts: (string | undefined)[]) => parts.filter(Boolean).join(' ');
const toSend = ({ declaration, doubt }: Decision) =>
  declaration
    ? `${declaration.type === 'do-not-exercise' ? 'DNED' : 'EED'} ${declaration.quantity}`
    : doubt
      ? 'in doubt'
      : 'nothing';
const unlessAdjusted = ({ doubt }: Decision, figure: string | number) =>
  doubt === 'adjusted-contract' ? 'not known' : figure;

const COLUMNS: { heading: string; left?: true; text(decision: Decision): string | number }[] = [
  { heading: 'Account', left: true, text: ({ account }) => words(account.member, account.type, account.subAccount) },
  {
    heading: 'Series',
    left: true,
    text: ({ instrument: it }) => words(it.symbol, it.contractDate, it.strike, it.kind),
  },
  { heading: 'Long', text: ({ long }) => long },
  { heading: 'Close', text: ({ close }) => dollars(close) },
  { heading: 'In the money', text: (it) => unlessAdjusted(it, dollars(it.inTheMoneyBy)) },
  { heading: 'OCC exercises', text: (it) => unlessAdjusted(it, it.automatic) },
  { heading: 'Wanted', text: (it) => (it.declaration ? it.wanted : unlessAdjusted(it, it.wanted)) },
  { heading: 'Send', left: true, text: toSend },
  { heading: 'Given up', text: ({ valueGivenUp }) => unlessZero(valueGivenUp) },
  { heading: 'Loss', text: ({ lossTaken }) => unlessZero(lossTaken) },
];

/** The lines of a plan for people to read. */
export function planTable({ positions, totals }: Plan): string[] {
  if (positions.length === 0) return [];
  const columns = COLUMNS.map((column) => {
    const cells = [column.heading, ...positions.map((position) => String(column.text(position)))];
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    return cells.map((cell) => (column.left ? cell.padEnd(width) : cell.padStart(width)));
  });
  const line = (_: unknown, row: number) =>
    columns
      .map((cells) => cells[row])
      .join('  ')
      .trimEnd();
  return [
    ...Array.from({ length: positions.length + 1 }, line),
    '',
    `Declarations: ${totals.declarations}. Intrinsic value given up: $${dollars(totals.valueGivenUp)}. Loss taken: $${dollars(totals.lossTaken)}.`,
  ];
}
