import { createHash } from 'node:crypto';
import type { Finding } from '#libs/base/findings';

export type Side = 'buy' | 'sell';

/** What the exchange says about a trade. A field that a message does not carry is left out. */
export interface TradeDetails {
  /** The product, such as `VX` or `VXT`. */
  product?: string;
  maturityDate?: string;
  /** The exchange's mapped id of the contract or spread: six characters. */
  symbolId?: string;
  /** True for an option on a future. */
  option?: boolean;
  /** The exchange's name for an option, such as `UX1A/K4 C2000`. */
  description?: string;
  /** The firm's id of the order (ClOrdID). */
  orderId?: string;
  exchangeOrderId?: string;
  /** The executing firm's id (EFID). */
  executingBroker?: string;
  /** All 16 characters, of which OCC takes ten. */
  account?: string;
  /** The order's capacity: customer or firm. */
  accountType?: 'C' | 'F';
  positionEffect?: 'open' | 'close';
  /** The clearing member that the order already gave the trade up to. */
  cmta?: string;
  /** Left out for a regular trade. */
  tradeType?: 'block' | 'efp';
  /** Left out for an outright trade. */
  spreadRole?: 'leg' | 'parent';
  /** The ExecID of the spread's parent. */
  spreadId?: string;
}

/** One message about a fill, the same in shape from FIX and from BOE. Plain JSON. */
export interface FillReport extends TradeDetails {
  type: 'fill' | 'fill-restatement' | 'fill-bust' | 'fill-correction';
  source: 'fix' | 'boe';
  /** The ExecID of the fill that the report is about, as OCC's Trade ID. */
  execId: string;
  /** Missing only from the restatement of a quote. */
  side?: Side;
  /** Missing from busts, corrections and quotes. */
  tradeDate?: string;
  /** When the reported event took place: UTC, to the millisecond, which is all that FIX is sure to give. */
  time: string;
  /** When the fill that is busted or corrected took place. */
  originalTime?: string;
  /** As traded: for a variance future, in vega. */
  quantity?: number;
  /** As traded: for TAS, the offset from the settlement price. */
  price?: string;
  /** Whether a restatement is to follow, where the message says. */
  pending?: boolean;
  clearingQuantity?: number;
  clearingPrice?: string;
  clearingSymbolId?: string;
  correctedPrice?: string;
}

/** A report with its line in a log or its byte offset in a capture, or a finding about the file. */
export type FillEntry = { report: FillReport; line?: number; offset?: number } | { finding: Finding };

/** The same for a report and its resend, so a store can keep each report once. */
export function reportKey(report: FillReport): string {
  return createHash('sha256')
    .update(JSON.stringify(report, Object.keys(report).sort()))
    .digest('hex');
}
