import type { XmlElement } from '#libs/files/fixml';
import { allocation, allocationResponse } from './allocations.js';
import { childrenNamed, Rejection } from './fields.js';
import * as requests from './position-requests.js';
import type { House } from './positions.js';
import { positionAdjustment, tradeUpdate, transfer } from './trades.js';

interface Kind {
  type: string;
  rule: (message: XmlElement, house: House) => void;
  needsContra?: true;
}

/** By element and the codes that tell its uses apart. Deliberately not derived from the code that writes the messages. */
const KINDS = new Map<string, Kind>([
  ['PosMntReq 4 IAS', { type: 'spread', rule: requests.spread }],
  ['PosMntReq 1 EX', { type: 'exercise', rule: requests.exercise }],
  ['PosMntReq 2 TOT', { type: 'do-not-exercise', rule: requests.declaration('do-not-exercise') }],
  ['PosMntReq 1 TOT', { type: 'expiring-exercise', rule: requests.declaration('expiring-exercise') }],
  ['PosMntReq 3 PA', { type: 'gross-position-adjustment', rule: requests.grossPositionAdjustment }],
  ['PosMntReq 4 TQ', { type: 'position-change', rule: requests.positionChange }],
  ['PosMntReq 8 TQ', { type: 'holding', rule: requests.holding }],
  ['TrdCaptRpt 2', { type: 'account-transfer', rule: transfer, needsContra: true }],
  ['TrdCaptRpt 0', { type: 'cmta-transfer', rule: transfer, needsContra: true }],
  ['TrdCaptRpt 1', { type: 'position-adjustment', rule: positionAdjustment }],
  ['TrdCaptRpt replace', { type: 'trade-update', rule: tradeUpdate }],
  ['AllocInstrctn', { type: 'allocation', rule: allocation, needsContra: true }],
  ['AllocRptAck', { type: 'allocation-response', rule: allocationResponse }],
]);

/** One thing that the clearing house says of a message. `refused` is the contra firm's doing. */
export type Ruling =
  { says: 'pending' | 'accepted'; reason?: undefined } | { says: 'rejected' | 'refused'; reason: string };

export interface Verdict {
  /** Comes first, where the message had to wait for another firm. */
  interim?: Ruling;
  final: Ruling;
}

export function typeOf(message: XmlElement): string {
  return kindOf(message)?.type ?? 'unknown';
}

export function judge(message: XmlElement, house: House, contraRefuses: boolean): Verdict {
  const kind = kindOf(message);
  if (!kind) return rejected('Unknown kind of transaction');

  const ledger = house.ledger.draft();
  try {
    requests.rejectIfPlanted(message, kind.type, house.ledger);
    kind.rule(message, { ...house, ledger });
  } catch (error) {
    if (error instanceof Rejection) return rejected(error.message);
    throw error;
  }
  const interim = kind.needsContra && ({ says: 'pending' } as const);
  if (interim && contraRefuses) return { interim, final: { says: 'refused', reason: 'Refused by the contra firm' } };
  house.ledger.apply(ledger.changes());
  return { interim, final: { says: 'accepted' } };
}

export function rejected(reason: string): Verdict {
  return { final: { says: 'rejected', reason } };
}

function kindOf(message: XmlElement): Kind | undefined {
  const { name, attributes } = message;
  if (name === 'PosMntReq') {
    return KINDS.get(`${name} ${attributes.TxnTyp} ${childrenNamed(message, 'Qty')[0]?.attributes.Typ}`);
  }
  if (name === 'TrdCaptRpt')
    return KINDS.get(`${name} ${attributes.TransTyp === '2' ? 'replace' : attributes.TrdSubTyp}`);
  return KINDS.get(name);
}
