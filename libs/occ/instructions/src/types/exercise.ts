import { account, accountInWords, ROLE } from '../blocks/account.js';
import { contractsInWords, option, plausibleContract } from '../blocks/instrument.js';
import { instructionType } from '../declare/declaration.js';
import { contracts } from '../declare/field.js';

export const exercise = instructionType({
  type: 'exercise',
  title: 'Exercise notice',
  purpose: 'Exercises long options that are not expiring.',
  message: 'PosMntReq',
  fixed: { '@TxnTyp': '1', '@Actn': '1', 'Qty/@Typ': 'EX' },
  fields: {
    account: account({ role: ROLE.clearingFirm }),
    instrument: option,
    quantity: contracts({ min: 1 }, { fixml: 'Qty/@Long', label: 'Quantity', help: 'Contracts to exercise.' }),
  },
  rules: [plausibleContract],
  describe: ({ quantity, instrument, account }) =>
    `Exercises ${contractsInWords(quantity, instrument)} in ${accountInWords(account)}.`,
  irrevocable: true,
});
