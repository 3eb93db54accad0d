import { buyOrSell, firmOf, readAnswer, readCodes, readFees, readParty } from './answer-parts.js';
import type { Block } from './block.js';
import { ROLE } from './parties.js';
import type { TradeCaptureReport } from './records.js';
import { count, date, decimal, effect, id, memberNumber, text } from './values.js';

export function readTradeCaptureReport(report: Block): TradeCaptureReport {
  const sides = report.all('RptSide');
  const executing = sides.map((side) => firmOf(side, ROLE.executingFirm)).find(Boolean);
  const executingMember = memberNumber.read(executing?.element.attributes.ID?.trim() ?? '');
  return {
    type: 'trade-capture-report',
    ...readAnswer(report),
    referencedReportId: report.optional('RptRefID', id),
    tradeId: report.optional('TrdID', id),
    codes: readCodes(report, 'RptTyp', 'MtchStat', 'TrdRptStat', 'RejRsn', 'TransTyp', 'TrdTyp', 'TrdSubTyp'),
    tradeDate: report.optional('TrdDt', date),
    exchange: report.first('Instrmt')?.optional('Exch', id),
    quantity: report.optional('LastQty', count),
    price: report.optional('LastPx', decimal),
    sides: sides.map((side) => readSide(side, executingMember)),
  };
}

function readSide(side: Block, executingMember: string | undefined): TradeCaptureReport['sides'][number] {
  const executing = firmOf(side, ROLE.executingFirm);
  const contra = executing ? undefined : firmOf(side, ROLE.contraClearingFirm);
  const named = executing ?? contra ?? firmOf(side, ROLE.clearingFirm);
  // A position adjustment's second party has no id or role: it is the same member.
  const unnamed = named ? undefined : side.first('Pty', 'R', undefined);
  return {
    role: executing ? 'executing' : contra && 'contra',
    side: side.optional('Side', buyOrSell),
    effect: side.optional('PosEfct', effect),
    ...readParty(side, named ?? unnamed, unnamed && executingMember),
    giveUpMember: firmOf(side, ROLE.giveUpFirm)?.optional('ID', memberNumber),
    orderId: side.optional('ClOrdID', id),
    text: side.optional('Txt', text),
    codes: readCodes(side, 'AllocInd', 'CustCpcty', 'ORFInd'),
    fees: readFees(side),
  };
}
