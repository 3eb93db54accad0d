// An instruction against the book. All are warnings: OCC's report lacks the day's trades, and a table may be behind.
import { Decimal } from '#libs/base/decimal';
import type { Finding } from '#libs/base/findings';
import {
  accountInWords,
  type Instruction,
  type Instrument,
  instrumentInWords,
  type InstructionOf,
} from '#libs/occ/instructions';
import { findings } from './codes.js';
import type { BookPosition } from './position.js';
import { type Close, type Market, type Valuation, value } from './value.js';

export const BOOK_DEFAULTS = { threshold: '0.01', warnDollars: '1000' } as const;

export interface BookRules {
  /** OCC exercises by itself from this far in the money. */
  threshold: string;
  warnDollars: string;
}

/** What an instruction takes from a position for the day. A deposit for spread margin leaves it to be exercised. */
export interface Draw {
  from: 'long' | 'short' | 'spread';
  contracts: number;
}

export type Drawn = Partial<Record<Draw['from'], number>>;

export interface Holding {
  /** Whose word it is, such as "your table of 2026-12-21". */
  source: string;
  /** Absent if the book has no such position. */
  position?: Pick<BookPosition, 'long' | 'short' | 'multiplier'>;
  /** By the day's other live instructions. */
  drawn: Drawn;
}

/** What an exercise or a declaration decides. A figure that cannot be known is null. */
export interface Stake {
  /** Whose fate it settles: for an EED, the whole position. */
  contracts: number | null;
  /** That an exercise brings in, or, if negative, delivers. For a DNED, those that it would have. */
  shares: string | null;
  /** Paid, if negative, or received for them. */
  cash: string | null;
  valueGivenUp: string | null;
  lossTaken: string | null;
  close: Close | null;
}

type Exercising = InstructionOf<'exercise' | 'do-not-exercise' | 'expiring-exercise'>;

export const isExercising = (instruction: Instruction): instruction is Exercising =>
  ['exercise', 'do-not-exercise', 'expiring-exercise'].includes(instruction.type);

export function drawOf(instruction: Instruction): Draw | undefined {
  switch (instruction.type) {
    case 'exercise':
      return { from: 'long', contracts: instruction.quantity };
    case 'spread':
      return {
        from: 'spread',
        contracts: instruction.action === 'withdraw' ? -instruction.quantity : instruction.quantity,
      };
    case 'account-transfer':
    case 'cmta-transfer':
    case 'position-adjustment':
      if (instruction.positionEffect !== 'close') return undefined;
      return { from: instruction.side === 'sell' ? 'long' : 'short', contracts: instruction.quantity };
    default:
      return undefined;
  }
}

/** Counts the instruction among those that have drawn on its position. */
export function draw(drawn: Drawn, instruction: Instruction): void {
  const { from, contracts = 0 } = drawOf(instruction) ?? {};
  if (from) drawn[from] = (drawn[from] ?? 0) + contracts;
}

/** Without a `holding`, the member's positions are not known, and only prices and products are checked. */
export function checkAgainstBook(
  instruction: Instruction,
  holding: Holding | undefined,
  market: Market,
  rules: BookRules,
): { findings: Finding[]; stake?: Stake } {
  const found = holding ? checkQuantity(instruction, holding) : [];
  if (!isExercising(instruction)) return { findings: found };
  const valuation = value(instruction.instrument, market, holding?.position?.multiplier);
  const available = holding?.position?.long
    ? Math.max(0, holding.position.long - (holding.drawn.long ?? 0))
    : undefined;
  const stake = stakeOf(instruction, available, valuation);
  return {
    findings: [...found, ...checkStyle(instruction, market), ...checkValue(instruction, stake, valuation, rules)],
    stake,
  };
}

function checkQuantity(instruction: Instruction, { source, position, drawn }: Holding): Finding[] {
  const draw = drawOf(instruction);
  if (!('instrument' in instruction) || (!draw && !isExercising(instruction))) return [];
  const side = draw?.from === 'short' ? 'short' : 'long';
  const held = position?.[side] ?? 0;
  const where = `${instrumentInWords(instruction.instrument)} in ${accountInWords(instruction.account)}`;
  if (!held)
    return [
      findings.warning(
        'no-position',
        'instrument',
        `By ${source}, there is no ${side} position of ${where}. Check the account and the series.`,
      ),
    ];

  const wanted = draw
    ? Math.abs(draw.contracts)
    : isWhole(instruction)
      ? 0
      : ((instruction as Exercising).quantity ?? 0);
  const isDeposit = draw?.from === 'spread' && draw.contracts > 0;
  const taken = (drawn[side] ?? 0) + (isDeposit ? Math.max(0, drawn.spread ?? 0) : 0);
  if (wanted <= held - taken || !wanted) return [];
  const others = taken ? `, of which the day's other instructions take ${taken}` : '';
  const message = `It is for ${wanted} contracts, but by ${source} there are ${held} ${side} of ${where}${others}. Check the quantity.`;
  return [findings.warning('exceeds-position', 'quantity', message)];
}

const isWhole = (instruction: Instruction) => 'all' in instruction && Boolean(instruction.all);

function stakeOf(
  instruction: Exercising,
  available: number | undefined,
  { perContract, delivery, close }: Valuation,
): Stake {
  const stated = isWhole(instruction) ? available : instruction.quantity;
  const named =
    instruction.type === 'exercise' || stated === undefined ? stated : Math.min(stated, available ?? stated);
  const isEed = instruction.type === 'expiring-exercise';
  const rest = isWhole(instruction)
    ? 0
    : available === undefined || named === undefined
      ? undefined
      : available - named;
  const [exercised, abandoned] = instruction.type === 'do-not-exercise' ? [0, named] : [named, isEed ? rest : 0];

  const times = (each: string | null | undefined, contracts?: number) =>
    each == null || contracts === undefined ? null : new Decimal(each).times(contracts).toString();
  const dollars = (sign: number, contracts?: number) => {
    const each = perContract === null ? undefined : Decimal.max(new Decimal(perContract).times(sign), 0);
    return contracts === 0 || each?.isZero() ? '0' : times(each?.toString(), contracts);
  };
  const atStake = isEed || isWhole(instruction) ? available : stated;
  return {
    contracts: atStake === undefined ? null : Math.max(atStake, instruction.quantity ?? 0),
    shares: times(delivery && (delivery.shares[0]?.quantity ?? '0'), named),
    cash: times(delivery?.cash, named),
    valueGivenUp: dollars(1, abandoned),
    lossTaken: dollars(-1, exercised),
    close,
  };
}

function checkStyle({ type, instrument, businessDate }: Exercising, market: Market): Finding[] {
  if (
    type !== 'exercise' ||
    market.productOf(instrument.symbol)?.style !== 'european' ||
    instrument.contractDate <= businessDate
  )
    return [];
  const message = `${instrument.symbol} is European, so it can be exercised only at expiry. OCC will reject this.`;
  return [findings.warning('european-exercise', 'instrument.symbol', message)];
}

function checkValue(
  instruction: Exercising,
  stake: Stake,
  { inTheMoneyBy, close }: Valuation,
  rules: BookRules,
): Finding[] {
  if (inTheMoneyBy === null) return [];
  const { type, instrument, businessDate } = instruction;
  const standing = moneyness(instrument, inTheMoneyBy, close, businessDate);
  const isLarge = (amount: string | null): amount is string =>
    amount !== null && new Decimal(amount).gt(rules.warnDollars);
  const found: Finding[] = [];
  if (type === 'do-not-exercise' && new Decimal(inTheMoneyBy).lt(rules.threshold))
    found.push(
      findings.warning(
        'void-declaration',
        'type',
        `${standing}, so OCC would not exercise it anyway, and a DNED is void.`,
      ),
    );
  if (isLarge(stake.valueGivenUp))
    found.push(
      findings.warning('gives-up-value', 'quantity', `It gives up ${inDollars(stake.valueGivenUp)}. ${standing}.`),
    );
  else if (stake.valueGivenUp === null)
    found.push(
      findings.warning(
        'gives-up-value',
        'quantity',
        `It abandons contracts that are worth money, and how many is not known. ${standing}.`,
      ),
    );
  if (
    new Decimal(inTheMoneyBy).lt(0) &&
    (type === 'exercise' || stake.lossTaken === null || isLarge(stake.lossTaken))
  ) {
    const loss = stake.lossTaken === null ? 'on every contract' : `of ${inDollars(stake.lossTaken)}`;
    found.push(findings.warning('takes-loss', 'quantity', `It takes a loss ${loss}. ${standing}.`));
  }
  return found;
}

function moneyness(instrument: Instrument, inTheMoneyBy: string, close: Close | null, businessDate: string): string {
  const by = new Decimal(inTheMoneyBy);
  const where = `${instrumentInWords(instrument)} is ${by.isNegative() ? 'out of' : 'in'} the money by ${by.abs().toString()}`;
  if (!close) return where;
  const whose = close.source === 'occ' ? "OCC's close" : 'your estimate';
  const when = close.date ? ` on ${close.date}${close.date < businessDate ? ', an earlier day' : ''}` : '';
  return `${where}, at ${whose} of ${close.close} for ${close.symbol}${when}`;
}

const inDollars = (amount: string): string =>
  `$${new Decimal(amount)
    .toFixed(2)
    .replace(/\.00$/, '')
    .replace(/\B(?=(\d{3})+(?!\d))/g, ',')}`;
