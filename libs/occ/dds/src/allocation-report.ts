import { buyOrSell, firmOf, readAnswer, readCodes, readFees, readParty } from './answer-parts.js';
import type { Block } from './block.js';
import { ROLE } from './parties.js';
import type { AllocationReport } from './records.js';
import { count, date, decimal, effect, id, text } from './values.js';

export function readAllocationReport(report: Block): AllocationReport {
  const execution = report.first('AllExc');
  return {
    type: 'allocation-report',
    ...readAnswer(report),
    allocationId: report.optional('ID', id),
    referencedAllocationId: report.optional('RefID', id),
    referencedReportId: report.optional('RptRefID', id),
    spreadId: report.optional('ID2', id),
    orderId: report.first('OrdAlloc')?.optional('ClOrdID', id),
    tradeId: execution?.optional('TrdID', id),
    firmTradeId: execution?.optional('FirmTrdID', id),
    codes: readCodes(
      report,
      'Stat',
      'RptTyp',
      'RejCode',
      'TransTyp',
      'Typ',
      'TrdTyp',
      'TrdSubTyp',
      'MLegRptTyp',
      'AvgPxInd',
    ),
    tradeDate: report.optional('TrdDt', date),
    exchange: report.first('Instrmt')?.optional('Exch', id),
    quantity: report.optional('Qty', count),
    price: report.optional('AvgPx', decimal),
    residual: report.first('Amt', 'Typ', 'CRES')?.optional('Amt', decimal),
    originator: {
      side: report.optional('Side', buyOrSell),
      effect: report.optional('PosEfct', effect),
      ...readParty(report, firmOf(report, ROLE.executingFirm, ROLE.clearingFirm)),
    },
    receivers: [...report.all('Alloc'), ...report.all('AllocAck')].map((receiver) => ({
      effect: receiver.optional('AllocPosEfct', effect),
      ...readParty(receiver, firmOf(receiver, ROLE.contraClearingFirm, ROLE.clearingFirm)),
      quantity: receiver.optional('Qty', count),
      text: receiver.optional('Txt', text),
      fees: readFees(receiver),
    })),
  };
}
