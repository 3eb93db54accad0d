import type { Calendar } from '#libs/base/calendar';
import type { Finding } from '#libs/base/findings';
import type { Instrument } from '#libs/occ/instructions';
import type { Side, TradeDetails } from '../report.js';

/**
 * Only a `ready` fill can be allocated. A `pending` one waits for its restatement, a `spread-parent` is never cleared,
 * and an `unresolved` one says why in its findings.
 */
export const FILL_STATUSES = ['ready', 'pending', 'unresolved', 'busted', 'spread-parent'] as const;
export type FillStatus = (typeof FILL_STATUSES)[number];

/** One side of one trade, as all its reports together give it. Plain JSON. */
export interface Fill extends TradeDetails {
  /** Trade date, ExecID and side: `2026-12-21-A1234B567-buy`. */
  id: string;
  tradeDate: string;
  execId: string;
  side: Side;
  status: FillStatus;
  /** When it traded, or the earliest that is known of it. */
  time: string;
  sources: ('boe' | 'fix')[];
  /** The contract as OCC names it. */
  instrument?: Instrument;
  /** What clears: after a restatement, its size and price; after a correction, its price. */
  quantity?: number;
  price?: string;
  /** As first reported. */
  tradedQuantity?: number;
  tradedPrice?: string;
  clearingSymbolId?: string;
  restated: boolean;
  corrected: boolean;
  findings: Finding[];
}

export interface ReadyFill extends Fill {
  instrument: Instrument;
  quantity: number;
  price: string;
}

export const isReady = (fill: Fill): fill is ReadyFill => fill.status === 'ready';

/** A report gave both names of a future on this date. */
export interface SymbolSighting {
  symbolId: string;
  product: string;
  maturityDate: string;
  seenOn: string;
}

/**
 * OCC's contract for what the exchange calls otherwise. A key is a mapped id (`0003lR`), a product and its maturity
 * date (`VX 2027-01-06`), or an option's description (`UX1A/K4 C2000`).
 */
export type SymbolTable = Record<string, Instrument>;

export interface FillSettings {
  symbols?: SymbolTable;
  /** From `symbolsSeen` of reports that are not among those folded. */
  seen?: readonly SymbolSighting[];
  /** Products whose fills wait for a restatement, where the report does not say. */
  restatedProducts?: readonly string[];
  /** Dates a report that has no trade date. */
  calendar?: Calendar;
}

/** The TAS and variance products that the exchange's specifications name. */
export const RESTATED_PRODUCTS: readonly string[] = ['VXT', 'VXMT', 'ZVXT', 'IBHYT', 'IBIGT', 'VA', 'VAO'];
