import { account, accountInWords, ROLE } from '../blocks/account.js';
import { contractsInWords, optionOrFuture, plausibleContract, strikeOnOptionsOnly } from '../blocks/instrument.js';
import { instructionType } from '../declare/declaration.js';
import { choice, contracts, remarks, withDefault } from '../declare/field.js';

export const positionChange = instructionType({
  type: 'position-change',
  title: 'Position change submission (PCS)',
  purpose: "States the day's closing long position in a future or an option on a future. OCC adjusts to match it.",
  message: 'PosMntReq',
  fixed: { '@TxnTyp': '4', 'Qty/@Typ': 'TQ' },
  fields: {
    action: withDefault(
      'new',
      choice(
        { new: '1', cancel: '3' },
        { fixml: '@Actn', label: 'Action', help: '`cancel` takes back an earlier one.' },
      ),
    ),
    account: account({ role: ROLE.clearingFirm }),
    instrument: optionOrFuture,
    quantity: contracts({ min: 0 }, { fixml: 'Qty/@Long', label: 'Quantity', help: 'The closing long position.' }),
    remarks: remarks('@Txt'),
  },
  rules: [strikeOnOptionsOnly, plausibleContract],
  describe: ({ action, quantity, instrument, account }) =>
    `${action === 'new' ? 'Sets' : 'Cancels the submission that set'} the closing long position of ` +
    `${accountInWords(account)} to ${contractsInWords(quantity, instrument)}.`,
});
