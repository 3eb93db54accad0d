import type { Block } from './block.js';
import { partyId, readAccount, ROLE, SUB_TYPE } from './parties.js';
import { readLongAndShort } from './quantities.js';
import type { StockLoanAdjustment, StockLoanPosition } from './records.js';
import { readSecurity } from './security.js';
import { decimal, dtccNumber, id, oneOf } from './values.js';

const requestType = oneOf({ 0: 'positions' });

export function readStockLoanPosition(report: Block): StockLoanPosition {
  const amount = (type: string) => report.only('Amt', 'Typ', type).required('Amt', decimal);
  return {
    type: 'stock-loan-position',
    ...readHeading(report),
    security: readSecurity(report.only('Instrmt')),
    currency: report.optional('Ccy', id),
    price: report.required('SetPx', decimal),
    priorPrice: report.optional('PriSetPx', decimal, 'error'),
    startOfDay: { ...readShares(report, 'SOD'), contractValue: amount('SMTM') },
    endOfDay: { ...readShares(report, 'FIN'), contractValue: amount('FMTM') },
    markToMarket: amount('IMTM'),
  };
}

export function readStockLoanAdjustment(report: Block): StockLoanAdjustment {
  const isManual = Boolean(report.first('Qty', 'Typ', 'PA'));
  const after = readShares(report, isManual ? 'PA' : 'CAA');
  const afterCorporateAction = isManual && report.first('Qty', 'Typ', 'CAA') ? readShares(report, 'CAA') : undefined;
  if (afterCorporateAction && JSON.stringify(afterCorporateAction) !== JSON.stringify(after)) {
    const fault =
      'The quantities after the corporate action (CAA) and the manual adjustment (PA) differ. PA is taken as the last.';
    report.report('warning', 'dds-adjusted-twice', fault);
  }
  // Where the security stays the same, one instrument is enough.
  const lone = report.all('Instrmt').length === 1 ? readSecurity(report.only('Instrmt')) : undefined;
  const security = (status: string) => lone ?? readSecurity(report.only('Instrmt', 'Status', status));
  const price = (name: string) => report.optional(name, decimal, 'error');
  return {
    type: 'stock-loan-adjustment',
    ...readHeading(report),
    settlementSession: report.optional('SetSesID', id),
    cause: isManual ? 'manual' : 'corporate-action',
    before: { ...readShares(report, 'SOD'), security: security('2'), price: price('PriSetPx') },
    after: { ...after, security: security('1'), price: price('SetPx') },
    afterCorporateAction,
  };
}

function readHeading(report: Block) {
  const firm = report.only('Pty', 'R', ROLE.clearingFirm);
  return {
    businessDate: report.businessDate(),
    reportId: report.required('RptID', id),
    requestType: report.optional('ReqTyp', requestType),
    account: readAccount(report, firm),
    dtccNumber: firm.first('Sub', 'Typ', SUB_TYPE.dtccNumber)?.optional('ID', dtccNumber),
    clearingGroup: partyId(report, ROLE.clearingOrganization),
    contraDtccNumber: report.only('Pty', 'R', ROLE.contraFirm).required('ID', dtccNumber),
  };
}

function readShares(report: Block, type: string) {
  const { long, short } = readLongAndShort(report.only('Qty', 'Typ', type));
  return { loanQuantity: long, borrowQuantity: short };
}
