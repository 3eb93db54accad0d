import type { AllocationReport } from '#libs/occ/dds';
import type { Meaning } from './meanings.js';

export type GiveUpOutcome = 'claimed' | 'refused' | 'cancelled';
export type GiveUpTerms = ReturnType<typeof termsOf>;

interface GiveUp {
  businessDate: string;
  allocationId: string;
  terms: GiveUpTerms;
  outcome: GiveUpOutcome | null;
  outcomeDate: string | null;
  outcomeTime: string | null;
}

const OUTCOMES: Partial<Record<Meaning, GiveUpOutcome>> = {
  claimed: 'claimed',
  refused: 'refused',
  reversed: 'cancelled',
  cancelled: 'cancelled',
};

/**
 * What a report to the receiver does to the latest give-up with its id: it opens one, changes it, or neither.
 * An outcome opens one too, so that an offer which it has overtaken is not put to anyone.
 */
export function followGiveUp(
  report: AllocationReport,
  meaning: Meaning,
  known: GiveUp | undefined,
): { opened?: GiveUp; changes?: Partial<GiveUp> } | undefined {
  const { businessDate, transactionTime = null, allocationId = report.referencedAllocationId } = report;
  const outcome = OUTCOMES[meaning];
  if (!allocationId || (!outcome && meaning !== 'unclaimed')) return undefined;
  const word = outcome ? { outcome, outcomeDate: businessDate, outcomeTime: transactionTime } : NO_WORD;
  const opened = { businessDate, allocationId, terms: termsOf(report), ...word };
  if (!known) return { opened };
  if (businessDate < known.businessDate) return undefined;
  if (!known.outcome) return { changes: outcome ? word : { terms: opened.terms } };

  const isLater =
    businessDate > (known.outcomeDate ?? '') || Date.parse(transactionTime ?? '') > Date.parse(known.outcomeTime ?? '');
  // An id may be offered anew once it is done with.
  if (!outcome) return isLater ? { opened } : undefined;
  return isLater || outcome === 'cancelled' ? { changes: word } : undefined;
}

const NO_WORD = { outcome: null, outcomeDate: null, outcomeTime: null };

const OPPOSITE = { buy: 'sell', sell: 'buy' } as const;

function termsOf({
  originator,
  receivers: [receiver],
  instrument,
  quantity,
  price,
  tradeDate,
  text,
}: AllocationReport) {
  const { type, subAccount } = receiver?.account ?? {};
  return {
    fromMember: originator.account?.member,
    instrument,
    quantity: quantity ?? receiver?.quantity,
    price,
    tradeDate,
    side: originator.side && OPPOSITE[originator.side],
    account: { type, subAccount, customerAccount: receiver?.customerAccount },
    positionEffect: receiver?.effect,
    remarks: text,
  };
}
