import { z } from 'zod';
import { addDays } from '#libs/base/calendar';
import type { XmlElement } from '#libs/files/fixml';
import { ALLOCATION_STATUS, type Stamp } from './clearing/answers.js';
import { element, ROLE, SIDE } from './clearing/fields.js';
import { expirySetup } from './clearing/option-setup.js';
import {
  account,
  contracts,
  date,
  decimal,
  holdingPlace,
  instrument,
  instrumentElement,
  memberNumber,
  parties,
} from './clearing/places.js';
import { tradeTerms } from './clearing/trades.js';
import type { Random } from './stock-loan/random.js';

const side = z.enum(['buy', 'sell']);
const position = z.strictObject({
  ...holdingPlace.shape,
  long: contracts.default(0),
  short: contracts.default(0),
  deposited: contracts.default(0),
});

/** Other fields are let through, so that a trade update can stand for its trade. */
const trade = z.object({
  tradeReportId: z.string().min(1),
  account,
  instrument,
  side,
  quantity: contracts.min(1),
  price: decimal,
  tradeDate: date.optional(),
});

/** What is left out is drawn from the seed. */
export const giveUpSchema = z.strictObject({
  /** The member that is to claim it. */
  member: memberNumber,
  from: memberNumber.optional(),
  allocationId: z.string().min(1).max(20).optional(),
  businessDate: date.optional(),
  instrument: instrument.optional(),
  side: side.optional(),
  quantity: contracts.min(1).optional(),
  price: decimal.optional(),
});

/** What the clearing house knows before the firm sends anything. */
export const setupSchema = z.strictObject({
  positions: z.array(position).default([]),
  trades: z.array(trade).default([]),
  giveUps: z.array(giveUpSchema).default([]),
  ...expirySetup,
});

export function termsOf(given: z.output<typeof trade>): ReturnType<typeof tradeTerms> {
  return tradeTerms(
    element(
      'TrdCaptRpt',
      { LastQty: String(given.quantity), LastPx: given.price, TrdDt: given.tradeDate },
      instrumentElement(given.instrument),
      element('RptSide', { Side: SIDE[given.side] }, ...parties(given.account, ROLE.executing)),
    ),
  );
}

/** The report of an unclaimed allocation, from a firm that the simulator plays. */
export function offerOf(
  given: z.output<typeof giveUpSchema>,
  stamp: Stamp & { BizDt: string },
  chance: Random,
): XmlElement {
  const from = given.from ?? chance.pick(['00456', '00551', '00792'].filter((each) => each !== given.member));
  return element(
    'AllocRpt',
    {
      ...stamp,
      ID: given.allocationId ?? `G${stamp.RptID}`,
      TransTyp: '0',
      Stat: ALLOCATION_STATUS.unclaimed,
      Side: SIDE[given.side ?? chance.pick(side.options)],
      Qty: String(given.quantity ?? 5 * chance.between(1, 60)),
      AvgPx: given.price ?? `${chance.between(0, 19)}.${chance.between(1, 9)}5`,
      TrdDt: stamp.BizDt,
      PosEfct: 'C',
    },
    instrumentElement(given.instrument ?? someOption(stamp.BizDt, chance)),
    ...parties({ member: from, type: 'C' }, ROLE.executing),
    element('Alloc', {}, ...parties({ member: given.member, type: 'C' }, ROLE.contra)),
  );
}

function someOption(businessDate: string, chance: Random): z.output<typeof instrument> {
  const fifteenth = `${addDays(businessDate, chance.between(35, 120)).slice(0, 8)}15`;
  const thirdFriday = addDays(fifteenth, (12 - new Date(fifteenth).getUTCDay()) % 7);
  return {
    symbol: chance.pick(['IBM', 'SPY', 'XOM', 'KO', 'MSFT']),
    kind: chance.pick(['call', 'put'] as const),
    contractDate: thirdFriday,
    strike: String(5 * chance.between(10, 80)),
  };
}
