import { firmOf, readAnswer, readCodes, readParty } from './answer-parts.js';
import type { Block } from './block.js';
import { ROLE } from './parties.js';
import type { PositionMaintenanceReport } from './records.js';
import { count, date, id } from './values.js';

export const readPositionMaintenanceReport = (report: Block): PositionMaintenanceReport => ({
  type: 'position-maintenance-report',
  ...readAnswer(report),
  requestId: report.optional('ReqID', id),
  codes: readCodes(report, 'Stat', 'Rslt', 'TxnTyp', 'Actn'),
  ...readParty(report, firmOf(report, ROLE.clearingFirm, ROLE.executingFirm)),
  quantities: report.all('Qty').map((quantity) => ({
    type: quantity.optional('Typ', id),
    long: quantity.optional('Long', count),
    short: quantity.optional('Short', count),
    tradeDate: quantity.optional('QtyDt', date),
  })),
});
