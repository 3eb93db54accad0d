import { accountInWords, accountWithCustomer, ROLE } from '../blocks/account.js';
import { positionEffect } from '../blocks/trade.js';
import { instructionType } from '../declare/declaration.js';
import { choice, contracts, optional, remarks, text } from '../declare/field.js';

export const allocationResponse = instructionType({
  type: 'allocation-response',
  title: 'Allocation response',
  purpose:
    'Claims or rejects an allocation that another member gave up to you. ' +
    "The id, member and quantity must be those of OCC's report; the rest of the account may differ.",
  message: 'AllocRptAck',
  fixed: { '@TransTyp': '0' },
  fields: {
    responseId: text(20, { fixml: '@RptID', label: 'Response id', help: 'Your unique id for it, sent to OCC.' }),
    allocationId: text(20, {
      fixml: '@ID',
      label: 'Allocation id',
      help: "The `ID` in OCC's report of the unclaimed allocation.",
    }),
    decision: choice(
      { claim: '9', reject: '10' },
      { fixml: '@RptTyp', label: 'Decision', help: 'Whether you take it.' },
    ),
    quantity: contracts({ min: 1 }, { fixml: '@Qty', label: 'Quantity', help: "The allocation's whole quantity." }),
    account: accountWithCustomer({
      within: 'AllocAck/',
      role: ROLE.contraFirm,
      subAccountLength: 5,
      customerLength: { usual: 5, most: 10 },
    }),
    positionEffect: optional(positionEffect('AllocAck/@AllocPosEfct')),
    remarks: remarks('AllocAck/@Txt'),
  },
  rules: [],
  describe({ decision, allocationId, quantity, account }) {
    const allocation = `allocation ${allocationId} of ${quantity.toLocaleString('en-US')} contract${quantity === 1 ? '' : 's'}`;
    return decision === 'claim'
      ? `Claims ${allocation} into ${accountInWords(account)}.`
      : `Rejects ${allocation}, given up to member ${account.member}.`;
  },
  irrevocable: true,
});
