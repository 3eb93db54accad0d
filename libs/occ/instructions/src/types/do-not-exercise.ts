import { account, accountInWords, ROLE } from '../blocks/account.js';
import { contractsInWords, instrumentInWords, option, plausibleContract } from '../blocks/instrument.js';
import { quantityOrAll, quantityUnlessAll } from '../blocks/whole-position.js';
import { instructionType } from '../declare/declaration.js';

export const doNotExercise = instructionType({
  type: 'do-not-exercise',
  title: 'Do-not-exercise declaration (DNED)',
  purpose: 'Stops OCC from exercising expiring options that are in the money. It is invalid on any that are not.',
  message: 'PosMntReq',
  fixed: { '@TxnTyp': '2', '@Actn': '1', 'Qty/@Typ': 'TOT' },
  fields: {
    account: account({ role: ROLE.clearingFirm }),
    instrument: option,
    ...quantityOrAll('Contracts that are not to be exercised.'),
  },
  rules: [
    quantityUnlessAll,
    {
      says: 'Without `all`, the quantity is at least 1.',
      check({ quantity }, checking) {
        if (quantity !== 0 || checking.given('all')) return;
        const message =
          'Quantity 0 is not allowed: it counts the contracts that are not exercised. To exercise none, declare the whole position (all).';
        checking.error('out-of-range', 'quantity', message);
      },
    },
    plausibleContract,
  ],
  describe({ all, quantity = 0, instrument, account }) {
    const contracts = all ? `all ${instrumentInWords(instrument)}s` : contractsInWords(quantity, instrument);
    return `Lets ${contracts} in ${accountInWords(account)} expire unexercised, even in the money.`;
  },
  irrevocable: true,
});
