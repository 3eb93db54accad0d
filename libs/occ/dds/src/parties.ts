import type { Block } from './block.js';
import type { DdsAccount } from './records.js';
import { id, memberNumber } from './values.js';

export const ROLE = {
  executingFirm: '1',
  executingBroker: '2',
  clearingFirm: '4',
  giveUpFirm: '14',
  contraFirm: '17',
  contraClearingFirm: '18',
  clearingOrganization: '21',
  customerAccount: '24',
  subAccount: '38',
} as const;

export const SUB_TYPE = { dtccNumber: '17', accountType: '26' } as const;

export const partyId = (block: Block, role: string): string | undefined =>
  block.first('Pty', 'R', role)?.optional('ID', id);

/** The account of the clearing firm that `firm`, one of the block's parties, names. */
export const readAccount = (block: Block, firm: Block): DdsAccount => ({
  member: firm.required('ID', memberNumber),
  type: firm.only('Sub', 'Typ', SUB_TYPE.accountType).required('ID', id),
  subAccount: block.atMostOne('Pty', 'R', ROLE.subAccount)?.optional('ID', id, 'error'),
});
