import { account, accountInWords, ROLE } from '../blocks/account.js';
import { contractsInWords, future, instrumentInWords, plausibleContract } from '../blocks/instrument.js';
import { tradeDate, plausibleTradeDate } from '../blocks/trade.js';
import { instructionType } from '../declare/declaration.js';
import { contracts, optional, remarks, text } from '../declare/field.js';

export const holding = instructionType({
  type: 'holding',
  title: 'Holding submission',
  purpose: 'Sets a long futures holding, by trade date, in the delivery system. It replaces any that OCC has.',
  message: 'PosMntReq',
  fixed: { '@TxnTyp': '8', '@Actn': '1', 'Qty/@Typ': 'TQ' },
  fields: {
    requestId: optional(text(20, { fixml: '@ReqID', label: 'Request id', help: 'Your id for it, sent to OCC.' })),
    account: account({ role: ROLE.clearingFirm }),
    instrument: future,
    quantity: contracts(
      { min: 0 },
      { fixml: 'Qty/@Long', label: 'Quantity', help: 'Contracts held long. 0 deletes the holding.' },
    ),
    tradeDate: tradeDate('Qty/@QtyDt'),
    remarks: remarks('@Txt'),
  },
  rules: [plausibleContract, plausibleTradeDate],
  describe: ({ quantity, instrument, account, tradeDate }) =>
    quantity
      ? `Sets the long holding dated ${tradeDate} in ${accountInWords(account)} to ${contractsInWords(quantity, instrument)}.`
      : `Deletes the long holding of ${instrumentInWords(instrument)}s dated ${tradeDate} in ${accountInWords(account)}.`,
});
