import { account, ROLE } from '../blocks/account.js';
import {
  isOption,
  optionOrFuture,
  plausibleContract,
  strikeOnOptionsOnly,
  warnUnlessOnFuture,
} from '../blocks/instrument.js';
import * as trade from '../blocks/trade.js';
import { transferInWords } from '../blocks/transfer-in-words.js';
import { instructionType } from '../declare/declaration.js';
import { contracts, remarks, withDefault } from '../declare/field.js';

const VERBS = { transfer: 'Transfers', efp: 'Books an exchange for physical of', block: 'Books a block trade of' };

export const accountTransfer = instructionType({
  type: 'account-transfer',
  title: 'Transfer of account',
  purpose:
    'Moves a position between two clearing members, or books a block trade or an EFP. The contra member must approve it.',
  message: 'TrdCaptRpt',
  fixed: { '@TrdSubTyp': '2' },
  fields: {
    tradeType: withDefault('transfer', trade.tradeType({ transfer: '3', efp: '2', block: '1' })),
    tradeDate: trade.tradeDate(),
    instrument: optionOrFuture,
    quantity: contracts({ min: 1 }, { fixml: '@LastQty', label: 'Quantity', help: 'Contracts to transfer.' }),
    price: trade.price(4, 4),
    account: account({ within: trade.OWN_SIDE, role: ROLE.executingFirm }),
    side: trade.sideOfTransfer,
    positionEffect: trade.positionEffect(`${trade.OWN_SIDE}@PosEfct`),
    contraAccount: account({ within: trade.CONTRA_SIDE, role: ROLE.contraFirm }, 'Contra account'),
    contraPositionEffect: trade.contraPositionEffect,
    remarks: remarks(`${trade.OWN_SIDE}@Txt`),
  },
  rules: [
    {
      says: 'Block trades and EFPs are for CFTC products. On an option that is a warning, as it may be an option on a future.',
      check({ tradeType, instrument }, checking) {
        if (!isOption(instrument)) return;
        if (tradeType === 'efp') warnUnlessOnFuture(checking, 'tradeType', 'An exchange for physical');
        if (tradeType === 'block') warnUnlessOnFuture(checking, 'tradeType', 'A block trade');
      },
    },
    strikeOnOptionsOnly,
    plausibleContract,
    trade.plausibleTradeDate,
    trade.betweenTwoMembers,
  ],
  describe: (transfer) =>
    `${VERBS[transfer.tradeType]} ${transferInWords(transfer)}. Member ${transfer.contraAccount.member} must approve it.`,
});
