import { accountInWords, accountWithCustomer, ROLE, UNSTATED_LENGTH } from '../blocks/account.js';
import {
  contractsInWords,
  isOption,
  optionOrFuture,
  plausibleContract,
  strikeOnOptionsOnly,
  warnUnlessOnFuture,
} from '../blocks/instrument.js';
import * as trade from '../blocks/trade.js';
import { instructionType } from '../declare/declaration.js';
import { choice, contracts, flag, member, optional, remarks, text } from '../declare/field.js';

export const tradeUpdate = instructionType({
  type: 'trade-update',
  title: 'Trade update',
  purpose:
    "Edits one of the day's matched trades. It replaces the whole record, so a field left out is cleared. " +
    'The trade date, instrument, quantity, price, member and side must be as OCC has them.',
  message: 'TrdCaptRpt',
  fixed: { '@TransTyp': '2', '@RptTyp': '0' },
  fields: {
    // This layout gives no lengths. Where no other layout has the field, the bound is Clearpost's own.
    tradeReportId: text(64, {
      fixml: '@RptRefID',
      label: 'Trade report id',
      help: "The `RptID` of OCC's report of the trade.",
    }),
    tradeDate: trade.tradeDate(),
    instrument: optionOrFuture,
    quantity: contracts({ min: 1 }, { fixml: '@LastQty', label: 'Quantity', help: "The trade's quantity." }),
    price: trade.price(9, 9),
    account: accountWithCustomer({ within: 'RptSide/', role: ROLE.executingFirm, customerLength: UNSTATED_LENGTH }),
    side: trade.side('RptSide/@Side'),
    positionEffect: optional(trade.positionEffect('RptSide/@PosEfct')),
    orderId: trade.orderId('RptSide/@ClOrdID'),
    giveUpMember: optional(
      member({ fixml: 'RptSide/Pty[@R=14]/@ID', label: 'Give-up member', help: 'The member that it is given up to.' }),
    ),
    markForAllocation: flag('3', {
      fixml: 'RptSide/@AllocInd',
      label: 'Mark for allocation',
      help: 'Marks a futures trade as one to give up. OCC lets it be set, but never unset.',
    }),
    ctiCode: optional(
      choice<'1' | '2' | '3' | '4'>(
        { 1: '1', 2: '2', 3: '3', 4: '4' },
        {
          fixml: 'RptSide/@CustCpcty',
          label: 'CTI code',
          help: 'The customer type indicator of a futures trade.',
        },
      ),
    ),
    remarks: remarks('RptSide/@Txt'),
  },
  rules: [
    {
      says: '`markForAllocation` and `ctiCode` are for futures. On an option each is a warning, as it may be an option on a future.',
      check({ instrument, markForAllocation, ctiCode }, checking) {
        if (!isOption(instrument)) return;
        if (markForAllocation) warnUnlessOnFuture(checking, 'markForAllocation', 'The mark for allocation');
        if (ctiCode) warnUnlessOnFuture(checking, 'ctiCode', 'A CTI code');
      },
    },
    strikeOnOptionsOnly,
    plausibleContract,
    trade.topDayOnly,
  ],
  describe: ({ tradeReportId, side, quantity, instrument, price, account, giveUpMember }) =>
    `Replaces OCC's record of trade ${tradeReportId}, a ${side} of ${contractsInWords(quantity, instrument)} at ${price}, ` +
    `putting it in ${accountInWords(account)}${giveUpMember ? ` and giving it up to member ${giveUpMember}` : ''}. ` +
    'Any field left out is cleared.',
});
