import type { XmlElement } from '#libs/files/fixml';
import { ROLE } from './parties.js';
import type { DdsRecord } from './records.js';
import { memberNumber } from './values.js';

const FIRM_ROLES: string[] = [ROLE.executingFirm, ROLE.clearingFirm, ROLE.giveUpFirm, ROLE.contraClearingFirm];

/** The clearing members that a record names, each once. None for what concerns every member, such as a price. */
export function membersOf(record: DdsRecord): string[] {
  return [...new Set(named(record))].filter((member) => member !== undefined);
}

function named(record: DdsRecord): (string | undefined)[] {
  switch (record.type) {
    case 'stock-loan-trade':
      return [record.lender.account.member, record.borrower.account.member];
    case 'stock-loan-position':
    case 'stock-loan-adjustment':
    case 'position-maintenance-report':
    case 'position':
    case 'assignment':
      return [record.account?.member];
    case 'trade-capture-report':
      return record.sides.flatMap((side) => [side.account?.member, side.giveUpMember]);
    case 'allocation-report':
      return [record.originator, ...record.receivers].map((party) => party.account?.member);
    case 'other':
      return firmsIn(record.element);
    case 'eligible-security':
    case 'security-price':
    case 'product':
    case 'series-list':
    case 'end-of-day':
      return [];
  }
}

function firmsIn({ name, attributes: { R = '', ID = '' }, children }: XmlElement): (string | undefined)[] {
  return name === 'Pty' && FIRM_ROLES.includes(R.trim()) ? [memberNumber.read(ID.trim())] : children.flatMap(firmsIn);
}
