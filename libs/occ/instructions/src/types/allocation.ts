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
import {
  contracts,
  decimal,
  flag,
  optional,
  remarks,
  signedDecimal,
  text,
  withDefault,
  yesOrNo,
} from '../declare/field.js';

/** The guide gives these amounts no length, so the bound is Clearpost's own. */
const amount = (fixml: string, label: string, help: string, kind = decimal) =>
  optional(kind(12, 9, { fixml, label, help }));

export const allocation = instructionType({
  type: 'allocation',
  title: 'Allocation',
  purpose:
    'Gives up a trade to another clearing member, who claims it or has agreed to beforehand. ' +
    "The contra member's side and position effect are the opposite of yours.",
  message: 'AllocInstrctn',
  fixed: { '@TransTyp': '0', '@Typ': '2' },
  fields: {
    allocationId: text(20, { fixml: '@ID', label: 'Allocation id', help: 'Your unique id for it, sent to OCC.' }),
    tradeType: withDefault('regular', trade.tradeType({ regular: '0', block: '1', efp: '2' })),
    tradeDate: trade.tradeDate(),
    orderId: trade.orderId('OrdAlloc/@ClOrdID'),
    tradeId: optional(
      text(15, { fixml: 'AllExc/@TrdID', label: 'Trade id', help: "The exchange's id for the trade." }),
    ),
    firmTradeId: optional(
      text(15, { fixml: 'AllExc/@FirmTrdID', label: 'Firm trade id', help: 'Your id for the trade.' }),
    ),
    instrument: optionOrFuture,
    quantity: contracts({ min: 1 }, { fixml: '@Qty', label: 'Quantity', help: 'Contracts to give up.' }),
    price: trade.price(4, 4, '@AvgPx'),
    averagePriced: yesOrNo('1', '0', {
      fixml: '@AvgPxInd',
      label: 'Average priced',
      help: 'Whether the trade is part of an average-price group.',
    }),
    account: accountWithCustomer({ role: ROLE.executingFirm, subAccountLength: 15, customerLength: UNSTATED_LENGTH }),
    side: trade.side('@Side'),
    positionEffect: trade.positionEffect('@PosEfct'),
    executingBroker: optional(
      text(10, { fixml: 'Pty[@R=2]/@ID', label: 'Executing broker', help: 'The broker who executed the trade.' }),
    ),
    residual: amount(
      'Amt[@Typ=CRES]/@Amt',
      'Residual',
      'The cash residual of an average price, in dollars. It may be negative.',
      signedDecimal,
    ),
    contraAccount: accountWithCustomer(
      { within: 'Alloc/', role: ROLE.contraFirm, subAccountLength: 15 },
      'Contra account',
    ),
    fee: amount('Alloc/MiscFees[@Typ=7]/@Amt', 'Fee', 'The one additional amount, in dollars.'),
    spreadLeg: yesOrNo('2', '1', {
      fixml: '@MLegRptTyp',
      label: 'Spread leg',
      help: 'True for one leg of a spread, false for an outright trade.',
    }),
    spreadId: optional(text(10, { fixml: '@ID2', label: 'Spread id', help: 'The id of the spread.' })),
    sleds: flag('7', { fixml: '@TrdSubTyp', label: 'SLEDS', help: 'Marks a SLEDS trade.' }),
    remarks: remarks('@Txt'),
  },
  rules: [
    {
      says: 'An EFP is for futures. On an option that is a warning, as it may be an option on a future.',
      check({ tradeType, instrument }, checking) {
        if (tradeType === 'efp' && isOption(instrument))
          warnUnlessOnFuture(checking, 'tradeType', 'An exchange for physical');
      },
    },
    strikeOnOptionsOnly,
    plausibleContract,
    trade.plausibleTradeDate,
  ],
  describe: ({ quantity, instrument, price, account, side, positionEffect, contraAccount }) =>
    `Gives up ${contractsInWords(quantity, instrument)} at ${price} from ${accountInWords(account)}, ` +
    `entered as a ${side} to ${positionEffect}, to ${accountInWords(contraAccount)}, who must claim it.`,
});
