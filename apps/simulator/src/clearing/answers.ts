import type { XmlElement } from '#libs/files/fixml';
import { isClaim } from './allocations.js';
import { childrenNamed, element } from './fields.js';
import type { Ruling } from './judge.js';
import type { Ledger } from './ledger.js';

// We have not read OCC's own guide to these reports. The codes are standard FIX.
const TRADE_CODES = {
  pending: { RptTyp: '10', MtchStat: '1' },
  accepted: { RptTyp: '2', MtchStat: '0' },
  rejected: { RptTyp: '3', MtchStat: '1' },
  refused: { RptTyp: '3', MtchStat: '1' },
};
export const ALLOCATION_STATUS = { unclaimed: '3', pending: '6', accepted: '9', rejected: '5', refused: '10' };

/** What every report carries beside the content that it echoes. */
export type Stamp = { RptID: string; BizDt: string | undefined; TxnTm: string };

/** Undefined for an element that is none of the four kinds of inbound message. */
export function answerTo(
  message: XmlElement,
  { says, reason }: Ruling,
  stamp: Stamp,
  ledger: Ledger,
): XmlElement | undefined {
  const { attributes, children } = message;
  const report = (name: string, codes: Record<string, string | undefined>, content = children) =>
    element(name, { ...attributes, ...stamp, ...codes, RejTxt: reason }, ...content);

  switch (message.name) {
    case 'PosMntReq':
      return report('PosMntRpt', reason ? { Stat: '2', Rslt: '1' } : { Stat: '0', Rslt: '0' });
    case 'TrdCaptRpt':
      if (!attributes.RptRefID) return report('TrdCaptRpt', TRADE_CODES[says]);
      // "Replace" is for inbound messages only.
      return report('TrdCaptRpt', { RptID: attributes.RptRefID, TransTyp: '0', RptTyp: reason ? '3' : '4' });
    case 'AllocInstrctn':
      return report('AllocRpt', { Typ: undefined, Stat: ALLOCATION_STATUS[says] });
    case 'AllocRptAck': {
      const offer = ledger.get('giveUp', attributes.ID ?? '')?.offer;
      const { TrdDt, AvgPx, Side } = offer?.attributes ?? {};
      // A refusal that goes through is confirmed as "refused".
      const Stat = ALLOCATION_STATUS[says === 'accepted' && !isClaim(message) ? 'refused' : says];
      return report('AllocRpt', { TrdDt, AvgPx, Side, Stat }, [
        ...(offer?.children ?? []).filter(({ name }) => name !== 'Alloc'),
        ...childrenNamed(message, 'AllocAck').map((carrier) => ({ ...carrier, name: 'Alloc' })),
      ]);
    }
    default:
      return undefined;
  }
}
