import { account, accountInWords, ROLE } from '../blocks/account.js';
import { contractsInWords, instrumentInWords, option, plausibleContract } from '../blocks/instrument.js';
import { quantityOrAll, quantityUnlessAll } from '../blocks/whole-position.js';
import { instructionType } from '../declare/declaration.js';

export const expiringExercise = instructionType({
  type: 'expiring-exercise',
  title: 'Expiring exercise declaration (EED)',
  purpose: 'Says how many expiring options to exercise, whether or not OCC would exercise them by itself.',
  message: 'PosMntReq',
  fixed: { '@TxnTyp': '1', '@Actn': '1', 'Qty/@Typ': 'TOT' },
  fields: {
    account: account({ role: ROLE.clearingFirm }),
    instrument: option,
    ...quantityOrAll('Contracts to exercise. 0 exercises none.'),
  },
  rules: [quantityUnlessAll, plausibleContract],
  describe({ all, quantity, instrument, account }) {
    const held = `in ${accountInWords(account)} at expiry`;
    if (all) return `Exercises all ${instrumentInWords(instrument)}s ${held}, even out of the money.`;
    if (!quantity) return `Exercises none of the ${instrumentInWords(instrument)}s ${held}, even in the money.`;
    return `Exercises ${contractsInWords(quantity, instrument)} ${held}, even out of the money, and no more.`;
  },
  irrevocable: true,
});
