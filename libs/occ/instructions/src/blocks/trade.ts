import type { Draft, Rule } from '../declare/declaration.js';
import { choice, date, decimal, optional, text, type Field } from '../declare/field.js';
import type { Account } from './account.js';
import { isOption, type Instrument } from './instrument.js';
import { whyClosed, yearsAfter } from './plausible-dates.js';

/** The two sides of a transfer. The first is the submitting firm's, wherever it stands in a file that is read. */
export const OWN_SIDE = 'RptSide[1]/';
export const CONTRA_SIDE = 'RptSide[2]/';

export const tradeDate = (fixml = '@TrdDt') =>
  date({ fixml, label: 'Trade date', help: 'The date that the trade is as of.' });

export const price = (wholeDigits: number, decimals: number, fixml = '@LastPx') =>
  decimal(wholeDigits, decimals, { fixml, label: 'Price', help: 'The trade price, in dollars and cents.' });

export const tradeType = <T extends string>(codes: Record<T, string>) =>
  choice(codes, { fixml: '@TrdTyp', label: 'Trade type', help: '`efp` is an exchange for physical.' });

export const orderId = (fixml: string) => optional(text(20, { fixml, label: 'Order id', help: "The order's id." }));

export const side = (fixml: string) =>
  choice({ buy: '1', sell: '2' }, { fixml, label: 'Side', help: 'Whether `account` buys or sells.' });

export const sideOfTransfer: Field<'buy' | 'sell'> = {
  ...side(`${OWN_SIDE}@Side`),
  help: 'Whether `account` buys or sells. `contraAccount` does the opposite.',
  mirror: { fixml: `${CONTRA_SIDE}@Side`, codes: { buy: '2', sell: '1' }, rule: 'One side buys and the other sells' },
};

const OPEN_OR_CLOSE = { open: 'O', close: 'C' };

export const positionEffect = (fixml: string) =>
  choice(OPEN_OR_CLOSE, {
    fixml,
    label: 'Position effect',
    help: 'Whether it opens or closes a position in `account`.',
  });

export const contraPositionEffect = choice(OPEN_OR_CLOSE, {
  fixml: `${CONTRA_SIDE}@PosEfct`,
  label: 'Contra position effect',
  help: 'Whether it opens or closes a position in `contraAccount`.',
});

type Dated = Rule<{ businessDate?: string; tradeDate?: string }>;

export const plausibleTradeDate: Dated = {
  says: 'A trade date after the business date, over five years before it, or on a closed day is a warning.',
  check({ businessDate, tradeDate }, checking) {
    if (!businessDate || !tradeDate || tradeDate === businessDate) return;
    if (tradeDate > businessDate) {
      const message = `Trade date ${tradeDate} is after business date ${businessDate}. Check both.`;
      return checking.warning('future-trade-date', 'tradeDate', message);
    }
    const doubt =
      yearsAfter(tradeDate, 5) < businessDate
        ? `over five years before ${businessDate}`
        : whyClosed(tradeDate, checking);
    if (doubt) checking.warning('doubtful-trade-date', 'tradeDate', `Trade date ${tradeDate} is ${doubt}. Check it.`);
  },
};

export const topDayOnly: Dated = {
  says: 'OCC updates only top-day trades, so a trade date other than the business date is a warning.',
  check(draft, checking) {
    const { businessDate, tradeDate } = draft;
    if (!businessDate || !tradeDate || tradeDate >= businessDate) return plausibleTradeDate.check(draft, checking);
    const message = `Trade date ${tradeDate} is before business date ${businessDate}, and OCC updates only top-day trades. Unless it cleared today as of that date, use a transfer or a position adjustment.`;
    checking.warning('not-top-day', 'tradeDate', message);
  },
};

export const efpOnFuturesOnly: Rule<Draft<{ tradeType: string; instrument: Instrument }>> = {
  says: 'An exchange for physical is for futures only.',
  check({ tradeType, instrument }, checking) {
    if (tradeType !== 'efp' || !isOption(instrument)) return;
    const message = `An exchange for physical is for futures only, and this is a ${instrument.kind}. Make it a plain transfer.`;
    checking.error('futures-only', 'tradeType', message);
  },
};

export const betweenTwoMembers: Rule<Draft<{ account: Account; contraAccount: Account }>> = {
  says: 'The same member on both sides is a warning.',
  check({ account, contraAccount }, checking) {
    if (!account.member || account.member !== contraAccount.member) return;
    const message = `Member ${account.member} is on both sides. To move a position within one member, use a position adjustment.`;
    checking.warning('same-member', 'contraAccount.member', message);
  },
};
