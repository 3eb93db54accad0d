import { type Direction, type PositionId, positionKey } from './day.js';

export const BREAK_KINDS = [
  'quantity',
  'carry-over',
  'contract-value',
  'mark',
  'missing-position',
  'orphan-reclaim',
  'message-count',
  'price',
  'ineligible',
  'books',
] as const;
export type BreakKind = (typeof BREAK_KINDS)[number];

/** What `expected` and `actual` measure. */
export const MEASURES = ['shares', 'start-value', 'end-value', 'mark', 'price', 'messages'] as const;
export type Measure = (typeof MEASURES)[number];

export interface Account {
  member: string;
  type: string;
  subAccount?: string;
}

export interface Break {
  /** The same on every run for the same thing out of balance, whatever the figures. */
  key: string;
  kind: BreakKind;
  businessDate: string;
  /** The position: null in a break of the whole day. */
  account: Account | null;
  counterparty: string | null;
  cusip: string | null;
  /** Null where a figure covers a position's loans and borrows together. */
  direction: Direction | null;
  tradeId?: string;
  measure: Measure;
  expected: string;
  actual: string;
  message: string;
  /** The keys of the breaks in the member's other accounts that cancel this one out. */
  offsetBy?: string[];
}

/** A break as a check finds it. */
export interface Difference extends Pick<Break, 'kind' | 'measure' | 'message' | 'tradeId'> {
  position?: PositionId;
  direction?: Direction;
  expected: string | number;
  actual: string | number;
}

export const accountOf = (member: string, { accountType, subAccount }: PositionId): Account => ({
  member,
  type: accountType,
  ...(subAccount && { subAccount }),
});

export const accountName = ({ type, subAccount }: Pick<Account, 'type' | 'subAccount'>): string =>
  subAccount ? `${type}/${subAccount}` : type;

/** Such as "the loan of 459200101 to 0549 in account F/MGS". */
export function positionName(id: PositionId, direction?: Direction): string {
  const [what, link] = direction ? [`${direction} of`, direction === 'loan' ? 'to' : 'from'] : ['position in', 'with'];
  const account = accountName({ type: id.accountType, subAccount: id.subAccount });
  return `the ${what} ${id.cusip} ${link} ${id.counterparty} in account ${account}`;
}

export function toBreak(member: string, businessDate: string, difference: Difference): Break {
  const { kind, position, direction, tradeId, measure, expected, actual, message } = difference;
  const subject = tradeId ?? [position && positionKey(position), direction, measure].filter(Boolean).join('/');
  return {
    key: `${businessDate}/${member}/${kind}/${subject}`,
    kind,
    businessDate,
    account: position ? accountOf(member, position) : null,
    counterparty: position?.counterparty ?? null,
    cusip: position?.cusip ?? null,
    direction: direction ?? null,
    ...(tradeId !== undefined && { tradeId }),
    measure,
    expected: String(expected),
    actual: String(actual),
    message,
  };
}
