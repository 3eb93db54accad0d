import type { Block } from './block.js';
import type { EligibleSecurity, SecurityPrice } from './records.js';
import { readSecurity } from './security.js';
import { date, decimal, id } from './values.js';

const PROGRAMS = [
  ['STOCKLOAN', 'stock-loan'],
  ['COLLATERAL', 'collateral'],
] as const;

const CLOSING_PRICE = '5';

export const readEligibleSecurity = (definition: Block): EligibleSecurity => ({
  type: 'eligible-security',
  businessDate: definition.businessDate(),
  reportId: definition.required('RptID', id),
  security: readSecurity(definition.only('Instrmt')),
  programs: PROGRAMS.filter(([segment]) => definition.first('MktSegGrp', 'MktSegID', segment)).map(([, name]) => name),
});

export function readSecurityPrice(snapshot: Block): SecurityPrice {
  const close = snapshot.only('Full', 'Typ', CLOSING_PRICE);
  return {
    type: 'security-price',
    businessDate: snapshot.businessDate(),
    reportId: snapshot.required('RptID', id),
    security: readSecurity(snapshot.only('Instrmt')),
    closingPrice: close.required('Px', decimal),
    currency: close.optional('Ccy', id),
    priceDate: close.optional('Dt', date),
  };
}
