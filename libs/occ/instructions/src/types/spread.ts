import { account, accountInWords, ROLE } from '../blocks/account.js';
import { contractsInWords, option, plausibleContract } from '../blocks/instrument.js';
import { instructionType } from '../declare/declaration.js';
import { choice, contracts, remarks, withDefault } from '../declare/field.js';

export const spread = instructionType({
  type: 'spread',
  title: 'Spread instruction',
  purpose: 'Deposits long options as unsegregated, to lower the margin on a customer account, or withdraws them.',
  message: 'PosMntReq',
  fixed: { '@TxnTyp': '4', 'Qty/@Typ': 'IAS' },
  fields: {
    action: withDefault(
      'deposit',
      choice({ deposit: '1', withdraw: '3' }, { fixml: '@Actn', label: 'Action', help: 'Which way the options move.' }),
    ),
    account: account({ role: ROLE.clearingFirm }),
    instrument: option,
    quantity: contracts({ min: 1 }, { fixml: 'Qty/@Long', label: 'Quantity', help: 'Long contracts to move.' }),
    remarks: remarks('@Txt'),
  },
  rules: [plausibleContract],
  describe: ({ action, quantity, instrument, account }) =>
    action === 'deposit'
      ? `Deposits ${contractsInWords(quantity, instrument)}, held long in ${accountInWords(account)}, for spread margin.`
      : `Withdraws ${contractsInWords(quantity, instrument)}, held long in ${accountInWords(account)}, from spread margin.`,
});
