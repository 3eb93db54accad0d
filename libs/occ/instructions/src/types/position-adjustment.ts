import { account, accountType, ROLE, subAccount } from '../blocks/account.js';
import { optionOrFuture, plausibleContract, strikeOnOptionsOnly } from '../blocks/instrument.js';
import * as trade from '../blocks/trade.js';
import { transferInWords } from '../blocks/transfer-in-words.js';
import { instructionType } from '../declare/declaration.js';
import { contracts, optional, remarks, withDefault } from '../declare/field.js';

export const positionAdjustment = instructionType({
  type: 'position-adjustment',
  title: 'Position adjustment',
  purpose:
    "Corrects an account or open/close error within one clearing member. It cannot change a compared trade's terms.",
  message: 'TrdCaptRpt',
  fixed: { '@TrdSubTyp': '1' },
  fields: {
    tradeType: withDefault('transfer', trade.tradeType({ transfer: '3', efp: '2' })),
    tradeDate: trade.tradeDate(),
    instrument: optionOrFuture,
    quantity: contracts({ min: 1 }, { fixml: '@LastQty', label: 'Quantity', help: 'Contracts to move.' }),
    price: optional(trade.price(4, 4)),
    account: account({ within: trade.OWN_SIDE, role: ROLE.executingFirm }),
    side: trade.sideOfTransfer,
    positionEffect: trade.positionEffect(`${trade.OWN_SIDE}@PosEfct`),
    // The member is the same, so this party has neither a number nor a role.
    contraAccount: {
      label: 'Contra account',
      fields: { type: accountType(`${trade.CONTRA_SIDE}Pty`), subAccount: subAccount(trade.CONTRA_SIDE) },
    },
    contraPositionEffect: trade.contraPositionEffect,
    remarks: remarks(`${trade.OWN_SIDE}@Txt`),
  },
  rules: [trade.efpOnFuturesOnly, strikeOnOptionsOnly, plausibleContract, trade.plausibleTradeDate],
  describe(adjustment) {
    const contraAccount = { ...adjustment.contraAccount, member: adjustment.account.member };
    return `Adjusts ${transferInWords({ ...adjustment, contraAccount })}.`;
  },
});
