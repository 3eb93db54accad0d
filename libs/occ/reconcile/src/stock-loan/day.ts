export const DIRECTIONS = ['loan', 'borrow'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** What tells one of a member's positions from another. */
export interface PositionId {
  accountType: string;
  /** Empty if there is none. */
  subAccount: string;
  /** The other firm's DTCC number, as `dtccNumber` spells it. */
  counterparty: string;
  cusip: string;
}

export interface Position extends PositionId {
  reportId: string;
  startLoan: number;
  startBorrow: number;
  endLoan: number;
  endBorrow: number;
  priorPrice?: string;
  price: string;
  startValue: string;
  endValue: string;
  mark: string;
}

/** The member's side of a trade. A trade between two of its accounts gives two. */
export interface Movement extends PositionId {
  reportId: string;
  tradeId?: string;
  /** The business date, where OCC gives none. */
  tradeDate: string;
  direction: Direction;
  isReturn: boolean;
  isReclaim: boolean;
  quantity: number;
  settlementValue: string;
}

/** `cusip` is the old security. */
export interface Adjustment extends PositionId {
  reportId: string;
  newCusip: string;
  beforeLoan: number;
  beforeBorrow: number;
  afterLoan: number;
  afterBorrow: number;
  priorPrice?: string;
  price?: string;
}

/** A line of the firm's own books. Lines for the same position add up. */
export interface BookEntry extends PositionId {
  direction: Direction;
  quantity: number;
  value?: string;
}

/**
 * All that has been received for one member and business date, each message once and in its latest version.
 * A report of which the member has no message is left out; an empty list means that it is in, but was narrowed to nothing.
 */
export interface Day {
  businessDate: string;
  positions?: readonly Position[];
  trades?: readonly Movement[];
  adjustments?: readonly Adjustment[];
  /** The end-of-day message's count, and the trade messages held. Both cover every member of the subscription. */
  messageCount?: { sent: number; received: number };
  /** The CUSIPs that are eligible for stock loan. */
  eligible?: ReadonlySet<string>;
  /** Closing prices by CUSIP. */
  closes?: ReadonlyMap<string, string>;
  books?: readonly BookEntry[];
}

/** A day and the two business days before it. No later day bears on its result. */
export interface Window {
  day: Day;
  /** Its trades are read only in `cusipsToTrace`. */
  previous: Pick<Day, 'businessDate' | 'positions' | 'trades' | 'adjustments'>;
  /** Its positions are read only in `cusipsToTrace`. */
  earlier: Pick<Day, 'businessDate' | 'positions' | 'adjustments'>;
}

export const positionKey = (id: PositionId, cusip = id.cusip): string =>
  `${id.accountType}/${id.subAccount}/${id.counterparty}/${cusip}`;

/** `549` and `00549` are both `0549`. */
export const dtccNumber = (text: string): string => text.replace(/^0+/, '').padStart(4, '0');

/** A return takes away, and a reclaim undoes whichever it repeats. */
export const signOf = (trade: Movement): 1 | -1 => (trade.isReturn === trade.isReclaim ? 1 : -1);
