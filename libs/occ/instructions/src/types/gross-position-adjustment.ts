import { account, accountInWords, ROLE } from '../blocks/account.js';
import { contractsInWords, future, plausibleContract } from '../blocks/instrument.js';
import { instructionType } from '../declare/declaration.js';
import { contracts, optional } from '../declare/field.js';

export const grossPositionAdjustment = instructionType({
  type: 'gross-position-adjustment',
  title: 'Gross position adjustment (GPA)',
  purpose: "Adjusts an account's gross position in a future.",
  message: 'PosMntReq',
  fixed: { '@TxnTyp': '3', '@Actn': '1', 'Qty/@Typ': 'PA' },
  fields: {
    account: account({ role: ROLE.clearingFirm }),
    instrument: future,
    longQuantity: optional(
      contracts({ min: 1 }, { fixml: 'Qty/@Long', label: 'Long quantity', help: 'The adjustment, if it is long.' }),
    ),
    shortQuantity: optional(
      contracts({ min: 1 }, { fixml: 'Qty/@Short', label: 'Short quantity', help: 'The adjustment, if it is short.' }),
    ),
  },
  rules: [
    {
      says: 'It has exactly one of `longQuantity` and `shortQuantity`.',
      check(_, checking) {
        const [long, short] = [checking.given('longQuantity'), checking.given('shortQuantity')];
        if (long && short)
          checking.error('conflicting-fields', 'shortQuantity', 'Long and Short quantities are both given. Keep one.');
        if (!long && !short)
          checking.error('missing-field', 'longQuantity', 'The quantity is missing. Give a Long or a Short quantity.');
      },
    },
    plausibleContract,
  ],
  describe: ({ longQuantity, shortQuantity = 0, instrument, account }) =>
    `Adjusts the gross position of ${accountInWords(account)} by ` +
    `${contractsInWords(longQuantity ?? shortQuantity, instrument)}, ${longQuantity ? 'long' : 'short'}.`,
});
