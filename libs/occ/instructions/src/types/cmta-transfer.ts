import { Decimal } from '#libs/base/decimal';
import { account, accountWithCustomer, ROLE } from '../blocks/account.js';
import { LISTED_MICS, NEWER_EXCHANGES } from '../blocks/exchanges.js';
import { optionOrFuture, plausibleContract, strikeOnOptionsOnly } from '../blocks/instrument.js';
import * as trade from '../blocks/trade.js';
import { transferInWords } from '../blocks/transfer-in-words.js';
import { instructionType, type Checking } from '../declare/declaration.js';
import { choice, contracts, decimal, exchange, optional, remarks, withDefault, yesOrNo } from '../declare/field.js';

const COMMISSION = `${trade.CONTRA_SIDE}MiscFees[@Typ=3]`;
const REPORTABLE_FEE = `${trade.CONTRA_SIDE}MiscFees[@Typ=7]`;

const fee = (element: string, label: string) =>
  optional(decimal(5, 7, { fixml: `${element}/@Amt`, label, help: 'Dollars, passed on to the contra member.' }));

const basis = (element: string, label: string) =>
  optional(
    choice(
      { flat: '0', 'per-contract': '1' },
      { fixml: `${element}/@Basis`, label, help: 'Whether the amount is the total or a rate.' },
    ),
  );

function checkCap(checking: Checking, path: string, amount: string | undefined, cap: string, what: string) {
  if (amount && new Decimal(amount).greaterThan(cap))
    checking.error('fee-over-cap', path, `${what} of ${amount} is above OCC's maximum. Give at most ${cap}.`);
}

function checkNeeds(checking: Checking, path: string, needed: string, message: string) {
  if (checking.given(path) && !checking.given(needed)) checking.error('missing-field', needed, message);
}

export const cmtaTransfer = instructionType({
  type: 'cmta-transfer',
  title: 'CMTA transfer',
  purpose: 'Moves a trade that cleared in the wrong place to the give-up member, under a CMTA agreement.',
  message: 'TrdCaptRpt',
  fixed: { '@TrdSubTyp': '0' },
  fields: {
    tradeType: withDefault('transfer', trade.tradeType({ transfer: '3', efp: '2' })),
    tradeDate: trade.tradeDate(),
    instrument: optionOrFuture,
    exchange: exchange([...LISTED_MICS, ...NEWER_EXCHANGES], {
      fixml: 'Instrmt/@Exch',
      label: 'Exchange',
      help: 'The exchange that the CMTA agreement is for.',
    }),
    quantity: contracts({ min: 1 }, { fixml: '@LastQty', label: 'Quantity', help: 'Contracts to transfer.' }),
    price: trade.price(4, 6),
    account: accountWithCustomer({ within: trade.OWN_SIDE, role: ROLE.executingFirm }),
    side: trade.sideOfTransfer,
    positionEffect: trade.positionEffect(`${trade.OWN_SIDE}@PosEfct`),
    contraAccount: account({ within: trade.CONTRA_SIDE, role: ROLE.contraFirm }, 'Contra account'),
    contraPositionEffect: trade.contraPositionEffect,
    optionsRegulatoryFee: yesOrNo('Y', 'N', {
      fixml: `${trade.OWN_SIDE}@ORFInd`,
      label: 'Options regulatory fee',
      help: 'The ORF indicator.',
    }),
    commission: fee(COMMISSION, 'Commission'),
    commissionBasis: basis(COMMISSION, 'Commission basis'),
    reportableFee: fee(REPORTABLE_FEE, 'Reportable fee'),
    reportableFeeBasis: basis(REPORTABLE_FEE, 'Reportable fee basis'),
    remarks: remarks(`${trade.OWN_SIDE}@Txt`),
  },
  refused: [
    {
      fixml: `${trade.OWN_SIDE}MiscFees`,
      code: 'fee-on-executor-side',
      message: "OCC drops MiscFees on the executor's side without a word. Move it to the give-up member's RptSide.",
    },
  ],
  rules: [
    {
      says: 'A commission needs its basis, and a basis needs its amount.',
      check(_, checking) {
        checkNeeds(
          checking,
          'commission',
          'commissionBasis',
          'The commission has no basis. Say if it is flat or per contract.',
        );
        checkNeeds(
          checking,
          'commissionBasis',
          'commission',
          'The commission has a basis and no amount. Give both or neither.',
        );
        checkNeeds(
          checking,
          'reportableFeeBasis',
          'reportableFee',
          'The reportable fee has a basis and no amount. Give the amount.',
        );
      },
    },
    {
      says: 'A commission is at most $50,000 flat or $9.99 a contract. A reportable fee is at most $50,000.',
      check({ commission, commissionBasis, reportableFee, reportableFeeBasis, quantity = 1 }, checking) {
        if (commissionBasis === 'per-contract')
          checkCap(checking, 'commission', commission, '9.99', 'A rate per contract');
        else checkCap(checking, 'commission', commission, '50000', 'A flat commission');
        const times = reportableFeeBasis === 'per-contract' ? quantity : 1;
        const total = reportableFee && new Decimal(reportableFee).times(times).toString();
        checkCap(checking, 'reportableFee', total, '50000', 'A total reportable fee');
      },
    },
    {
      says: 'A fee has at most 8 digits in all.',
      check(transfer, checking) {
        for (const path of ['commission', 'reportableFee'] as const) {
          if ((transfer[path] ?? '').replace('.', '').length <= 8) continue;
          checking.error('out-of-range', path, `The fee ${transfer[path]} has too many digits. Give at most 8 in all.`);
        }
      },
    },
    trade.efpOnFuturesOnly,
    strikeOnOptionsOnly,
    plausibleContract,
    trade.plausibleTradeDate,
    trade.betweenTwoMembers,
  ],
  describe: (transfer) => `Transfers, under the CMTA agreement for ${transfer.exchange}, ${transferInWords(transfer)}.`,
});
