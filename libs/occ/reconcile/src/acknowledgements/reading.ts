import { Calendar } from '#libs/base/calendar';
import type { Acknowledgement, AllocationReport, PositionMaintenanceReport, TradeCaptureReport } from '#libs/occ/dds';
import { accountFact, type Facts, instrumentFact, KEYS, remarksFact } from './facts.js';
import { type CodeOverrides, type Meaning, meaningOf, type Outcome, OUTCOMES } from './meanings.js';

/** `sender` for the member that began it; `receiver` for the other member of an allocation or a transfer. */
export const SIDES = ['sender', 'receiver'] as const;
export type Side = (typeof SIDES)[number];

/** What a message says to one of its members, and of which instruction. */
export interface Reading {
  member: string | undefined;
  /** The other member, if it names two. */
  contraMember?: string;
  meaning: Meaning;
  outcome: Outcome | undefined;
  key: string;
  /** Whether the key is an id, rather than content. */
  byId: boolean;
  /** The same for each version of one message. The updates of a trade all have the trade's `RptID`, and so have none. */
  report?: string;
  /** An instruction fits only if it agrees with each of these that is stated. */
  terms: Facts;
  /** These choose among those that fit. OCC or the other firm may have changed them, so they rule nothing out. */
  hints: Facts;
  /** Why it is no answer to any instruction, if it is not. */
  aside?: string;
  /** It reports a cleared exercise of an expiring series, which OCC makes with or without an instruction. */
  isOfExpiry?: boolean;
}

export function readAcknowledgement(record: Acknowledgement, side: Side, codes: CodeOverrides = {}): Reading {
  const meaning = meaningOf(record, codes);
  const report = record.reportId && `${record.businessDate} ${side} ${record.reportId}`;
  if (record.type === 'position-maintenance-report') return { report, ...readRequest(record, meaning) };
  if (record.type === 'allocation-report')
    return { report, ...(side === 'sender' ? readAllocation : readResponse)(record, meaning) };
  // The trade's own match status says nothing of an update to it.
  if (!isTransfer(record, meaning)) return readTradeUpdate(record, meaningOf(record, codes, 'TrdCaptRpt.MtchStat'));
  const transfer = { report, ...readTransfer(record, meaning) };
  if (side === 'sender') return transfer;
  const aside = `It tells of a transfer that member ${transfer.member} began.`;
  return { ...transfer, member: transfer.contraMember, contraMember: transfer.member, aside };
}

const says = (meaning: Meaning) => ({ meaning, outcome: OUTCOMES[meaning] });

const HOLDING = '8';
const CALENDAR = new Calendar();

function readRequest(report: PositionMaintenanceReport, meaning: Meaning): Reading {
  const { businessDate, account, instrument, requestId, text, codes } = report;
  // The report of a cleared exercise may also give the position that it came from.
  const cleared = meaning === 'completed' ? report.quantities.find(({ type }) => type === 'EX') : undefined;
  const { long, short, tradeDate, type } = cleared ?? report.quantities[0] ?? {};
  const quantity = long || (short ?? long);
  const isAll = text === 'ALL' && type === 'TOT';
  // Only a holding has an id of ours. On any other answer, it is OCC's.
  const byId = requestId !== undefined && (codes.TxnTyp ?? HOLDING) === HOLDING && (type ?? 'TQ') === 'TQ';
  const terms = { member: account?.member, TxnTyp: codes.TxnTyp, Actn: codes.Actn, QtyTyp: type };
  return {
    member: account?.member,
    ...says(meaning),
    byId,
    key: byId
      ? KEYS.requestId(businessDate, requestId)
      : KEYS.request(businessDate, account, instrument, isAll ? 'all' : quantity),
    terms: byId
      ? { ...terms, account: accountFact(account), instrument: instrumentFact(instrument), quantity, tradeDate }
      : { ...terms, isShort: Boolean(short) && !long, tradeDate: type === 'TQ' ? tradeDate : undefined },
    hints: isAll ? { quantity } : { remarks: remarksFact(text) },
    isOfExpiry: cleared && instrument && instrument.contractDate < CALENDAR.next(businessDate),
  };
}

function isTransfer({ codes, sides, referencedReportId }: TradeCaptureReport, meaning: Meaning): boolean {
  const mayBeUpdate = meaning === 'updated' || referencedReportId !== undefined;
  if (codes.TrdTyp === '0' || (sides.length < 2 && mayBeUpdate)) return false;
  return codes.TrdTyp === '3' || ['0', '1', '2'].includes(codes.TrdSubTyp ?? '') || (sides.length > 1 && !mayBeUpdate);
}

function readTransfer(report: TradeCaptureReport, meaning: Meaning): Reading {
  const { sides, instrument, quantity, price, tradeDate, exchange, codes } = report;
  const own = sides.find(({ role }) => role === 'executing') ?? sides.find(({ role }) => !role) ?? sides[0];
  const contra = sides.find((side) => side !== own);
  const [member, contraMember] = [own?.account?.member, contra?.account?.member];
  const fee = (type: string) => contra?.fees.find((each) => each.codes.Typ === type)?.amount;
  return {
    member,
    contraMember,
    ...says(meaning),
    byId: false,
    key: KEYS.transfer(own?.account, instrument, quantity),
    terms: { contraMember, TrdSubTyp: codes.TrdSubTyp, tradeDate, side: own?.side, positionEffect: own?.effect },
    hints: {
      TrdTyp: codes.TrdTyp,
      price,
      exchange,
      customerAccount: own?.customerAccount,
      remarks: remarksFact(own?.text),
      contraAccount: accountFact(contra?.account),
      contraPositionEffect: contra?.effect,
      commission: fee('3'),
      reportableFee: fee('7'),
    },
  };
}

function readTradeUpdate(report: TradeCaptureReport, meaning: Meaning): Reading {
  const { businessDate, referencedReportId, reportId, sides, instrument, quantity, price, tradeDate } = report;
  const own = sides.find(({ role }) => role === 'executing') ?? sides[0];
  const member = own?.account?.member;
  const isAnswer = ['updated', 'rejected', 'unknown'].includes(meaning) || (referencedReportId && meaning !== 'none');
  const trade = { instrument: instrumentFact(instrument), quantity, price, tradeDate, side: own?.side };
  const edited = {
    account: accountFact(own?.account),
    customerAccount: own?.customerAccount,
    positionEffect: own?.effect,
    orderId: own?.orderId,
    giveUpMember: own?.giveUpMember,
    ctiCode: own?.codes.CustCpcty,
  };
  const remarks = remarksFact(own?.text);
  // An update shows the trade as it now stands. A reject may show it as it was asked for, or as it stays.
  const isReject = meaning === 'rejected';
  return {
    member,
    ...says(meaning),
    byId: true,
    key: KEYS.trade(businessDate, referencedReportId ?? reportId),
    terms: isReject ? { member } : { member, ...trade, ...edited, remarks },
    hints: isReject ? { ...trade, ...edited, remarks } : {},
    aside: isAnswer ? undefined : "It is OCC's report of a trade.",
  };
}

function readAllocation(report: AllocationReport, meaning: Meaning): Reading {
  const { originator, instrument, quantity, tradeDate, price, orderId, tradeId, firmTradeId } = report;
  const id = report.allocationId ?? report.referencedAllocationId;
  const [member, contraMember] = [originator.account?.member, report.receivers[0]?.account?.member];
  return {
    member,
    contraMember,
    ...says(meaning),
    byId: id !== undefined,
    key: id === undefined ? KEYS.allocation(originator.account, instrument, quantity) : KEYS.allocationId(id),
    terms: { type: 'allocation', member, contraMember, instrument: instrumentFact(instrument), quantity, tradeDate },
    hints: {
      ...{ price, orderId, tradeId, firmTradeId, side: originator.side, positionEffect: originator.effect },
      account: accountFact(originator.account),
      customerAccount: originator.customerAccount,
      contraAccount: accountFact(report.receivers[0]?.account),
      remarks: remarksFact(report.text),
    },
  };
}

const DECISIONS: Partial<Record<string, string>> = { claimed: 'claim', refused: 'reject', 9: 'claim', 10: 'reject' };

/** To the receiver, "refused" confirms its own refusal, and "unclaimed" is the offer that it has yet to answer. */
function readResponse(report: AllocationReport, meaning: Meaning): Reading {
  const { allocationId, referencedAllocationId, referencedReportId, quantity, originator, codes } = report;
  const [receiver] = report.receivers;
  const member = receiver?.account?.member;
  const outcome = meaning === 'refused' ? 'accepted' : OUTCOMES[meaning];
  return {
    member,
    contraMember: originator.account?.member,
    meaning,
    outcome,
    byId: true,
    key: KEYS.allocationId(allocationId ?? referencedAllocationId ?? ''),
    terms: {
      type: 'allocation-response',
      member,
      decision: DECISIONS[meaning],
      quantity: outcome === 'accepted' ? quantity : undefined,
    },
    hints: {
      responseId: referencedReportId,
      decision: DECISIONS[codes.RptTyp ?? ''],
      quantity,
      account: accountFact(receiver?.account),
      customerAccount: receiver?.customerAccount,
      remarks: remarksFact(receiver?.text),
    },
    aside: outcome === 'pending-contra' ? 'It tells of a give-up to this member.' : undefined,
  };
}
