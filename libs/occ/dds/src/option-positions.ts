import type { Block } from './block.js';
import { readSeries } from './instrument.js';
import { readAccount, ROLE } from './parties.js';
import { readLongAndShort } from './quantities.js';
import type { AssignmentReport, PositionReport } from './records.js';
import { date, decimal, id, oneOf } from './values.js';

const requestType = oneOf({ 0: 'positions' });
const session = oneOf({ EOD: 'end-of-day' });

export function readPosition(report: Block): PositionReport {
  report.required('ReqTyp', requestType);
  report.optional('SetSesID', session, 'error');
  const given = (type: string) => {
    const quantity = report.atMostOne('Qty', 'Typ', type);
    return quantity && readLongAndShort(quantity);
  };
  const [spread, exercised, assigned] = [given('IAS'), given('EX'), given('AS')];
  return {
    type: 'position',
    ...readHeading(report),
    expirationDate: report.first('Instrmt')?.optional('MatDt', date, 'error'),
    ...readLongAndShort(report.only('Qty', 'Typ', 'FIN')),
    startOfDay: given('SOD'),
    spread: spread?.long,
    exercised: exercised?.long,
    assigned: assigned && assignedOf(assigned),
  };
}

export const readAssignment = (report: Block): AssignmentReport => ({
  type: 'assignment',
  ...readHeading(report),
  quantity: assignedOf(readLongAndShort(report.only('Qty', 'Typ', 'AS'))),
  underlyingPrice: report.optional('UndSetPx', decimal),
  method: report.optional('AsgnMeth', id),
});

const readHeading = (report: Block) => ({
  businessDate: report.businessDate(),
  reportId: report.optional('RptID', id),
  account: readAccount(report, report.only('Pty', 'R', ROLE.clearingFirm)),
  instrument: readSeries(report.only('Instrmt')),
});

/** Only a short position is assigned, but FIX does not say on which side the quantity is written. */
const assignedOf = ({ long, short }: { long: number; short: number }) => short || long;
