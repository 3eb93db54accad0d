import type { Block } from './block.js';
import { partyId, readAccount, ROLE, SUB_TYPE } from './parties.js';
import type { LoanSide, StockLoanTrade } from './records.js';
import { readSecurity } from './security.js';
import { count, date, decimal, dtccNumber, effect, id, oneOf, text, timestamp } from './values.js';

export const LOAN_SIDE = { lender: 'F', borrower: 'G' } as const;

const isReclaim = oneOf({ 0: false, 1: true });
const tradeType = oneOf({ 0: 'regular' });

export function readStockLoanTrade(report: Block): StockLoanTrade {
  const instrument = report.only('Instrmt');
  return {
    type: 'stock-loan-trade',
    businessDate: report.businessDate(),
    reportId: report.required('RptID', id),
    tradeId: report.optional('TrdID', id),
    tradeDate: report.optional('TrdDt', date),
    transactionTime: report.optional('TxnTm', timestamp),
    reclaim: report.required('TransTyp', isReclaim),
    tradeType: report.optional('TrdTyp', tradeType),
    security: readSecurity(instrument),
    market: instrument.optional('Exch', id),
    quantity: report.required('LastQty', count),
    price: report.required('LastPx', decimal),
    settlementValue: report.only('Amt', 'Typ', 'SETL').required('Amt', decimal),
    lender: readSide(report.only('RptSide', 'Side', LOAN_SIDE.lender)),
    borrower: readSide(report.only('RptSide', 'Side', LOAN_SIDE.borrower)),
  };
}

function readSide(side: Block): LoanSide {
  const firm = side.only('Pty', 'R', ROLE.clearingFirm);
  return {
    effect: side.required('PosEfct', effect),
    account: readAccount(side, firm),
    dtccNumber: firm.only('Sub', 'Typ', SUB_TYPE.dtccNumber).required('ID', dtccNumber),
    clearingGroup: partyId(side, ROLE.clearingOrganization),
    executingBroker: partyId(side, ROLE.executingBroker),
    customerAccount: partyId(side, ROLE.customerAccount),
    tradeReference: side.optional('RptID', text),
  };
}
