import type { Values } from '../declare/declaration.js';
import { choice, member, optional, text, textUsually } from '../declare/field.js';

/** FIXML's party roles. */
export const ROLE = { executingFirm: 1, clearingFirm: 4, contraFirm: 18 } as const;

interface Parties {
  /** The element that holds the parties, with a trailing slash; by default the message itself. */
  within?: string;
  role: (typeof ROLE)[keyof typeof ROLE];
  subAccountLength?: number;
  /** Where the layout gives a customer account another length than 10, or none. */
  customerLength?: { usual: number; most: number };
}

export const accountType = (party: string) =>
  choice(
    { C: 'C', F: 'F', M: 'M' },
    { fixml: `${party}/Sub[@Typ=26]/@ID`, label: 'Account type', help: 'C is customer, F is firm, M is market maker.' },
  );

export const subAccount = (within: string, length = 4) =>
  optional(
    text(length, { fixml: `${within}Pty[@R=38]/@ID`, label: 'Sub-account', help: 'The position account at OCC.' }),
  );

export function account({ within = '', role, subAccountLength }: Parties, label = 'Account') {
  const party = `${within}Pty[@R=${role}]`;
  const fields = {
    member: member({ fixml: `${party}/@ID`, label: 'Member', help: 'The OCC clearing member number.' }),
    type: accountType(party),
    subAccount: subAccount(within, subAccountLength),
  };
  return { label, fields };
}

/** For a layout that gives a customer account no length. The upper bound is Clearpost's own. */
export const UNSTATED_LENGTH = { usual: 10, most: 64 };

export function accountWithCustomer(parties: Parties, label = 'Account') {
  const { within = '', customerLength: length } = parties;
  const about = {
    fixml: `${within}Pty[@R=24]/@ID`,
    label: 'Customer account',
    help: "The customer's account number at the firm.",
  };
  const customerAccount = optional(length ? textUsually(length.usual, length.most, about) : text(10, about));
  return { label, fields: { ...account(parties).fields, customerAccount } };
}

export type Account = Values<ReturnType<typeof accountWithCustomer>['fields']>;

const TYPE_NAMES: Record<string, string> = { C: 'customer', F: 'firm', M: 'market-maker' };

/** `market-maker account KTZ of member 00123` */
export const accountInWords = ({
  member,
  type,
  subAccount,
  customerAccount,
}: Omit<Account, 'type'> & { type: string }): string =>
  [
    `${subAccount ? '' : 'the '}${TYPE_NAMES[type] ?? type} account`,
    subAccount,
    `of member ${member}`,
    customerAccount && `(customer ${customerAccount})`,
  ]
    .filter(Boolean)
    .join(' ');
