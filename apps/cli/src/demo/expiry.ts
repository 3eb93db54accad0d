import { drawOf, positionKey } from '#libs/occ/book';
import { checkInstruction, type InstructionOf } from '#libs/occ/instructions';
import { CUSTOMER, HOUSE, MARKET_MAKER, seriesOn } from './firm.js';
import { dayOfInstructions } from './instructions.js';

const LAST_NIGHT = {
  AAPL: '228.9',
  MSFT: '507.35',
  NVDA: '186.2',
  XOM: '114.4',
  JPM: '301.75',
  PFE: '24.88',
  KO: '70.3',
  BA: '212.1',
};
const ESTIMATES = {
  AAPL: '230.04',
  MSFT: '510.12',
  NVDA: '185.03',
  XOM: '115.02',
  JPM: '300.06',
  PFE: '25.01',
  KO: '69.99',
  BA: '209.97',
};
/** OCC's own, as far as they have come. JPM's falls on the other side of a strike from its estimate. */
const OCC_CLOSES = { AAPL: '230.04', MSFT: '510.12', XOM: '115.02', JPM: '299.98', PFE: '25.01' };

type Position = Pick<InstructionOf<'exercise'>, 'account' | 'instrument'> & { long: number; short: number };

const asPrices = (closes: Record<string, string>) =>
  Object.entries(closes).map(([symbol, close]) => ({ symbol, close }));

/** The firm's book on the demo's day, the closes, and what the desk has decided so far. */
export function expiryOn(businessDate: string) {
  const { option } = seriesOn(businessDate);
  const held = (
    account: Position['account'],
    symbol: string,
    kind: 'call' | 'put',
    strike: number,
    long: number,
    wanted?: number | 'all' | 'none',
  ) => ({
    account,
    instrument: option(symbol, kind, strike, 0),
    long: Math.max(long, 0),
    short: Math.max(-long, 0),
    wanted,
  });

  const tradedToday = held(CUSTOMER, 'NVDA', 'put', 185, 45);
  const expiring = [
    // The afternoon's file declares these.
    held(CUSTOMER, 'AAPL', 'call', 230, 60, 50),
    held(CUSTOMER, 'MSFT', 'call', 510, 30, 'none'),
    held(CUSTOMER, 'NVDA', 'call', 185, 200, 150),
    held(CUSTOMER, 'XOM', 'call', 115, 70, 'none'),
    held(MARKET_MAKER, 'BA', 'put', 210, 35, 'none'),
    held(CUSTOMER, 'PFE', 'put', 25, 85, 'all'),
    held(HOUSE, 'KO', 'call', 70, 140, 'all'),
    // Decided, and the last two are still to be declared.
    held(CUSTOMER, 'AAPL', 'call', 200, 120, 'all'),
    held(CUSTOMER, 'JPM', 'call', 300, 80, 'all'),
    held(CUSTOMER, 'MSFT', 'call', 500, 40, 25),
    // Undecided. Nothing says what the adjusted contract delivers.
    tradedToday,
    held(HOUSE, 'AAPL', 'put', 230, 25),
    held(HOUSE, 'XOM1', 'call', 110, 12),
    held(CUSTOMER, 'BA', 'call', 240, 300),
    held(CUSTOMER, 'KO', 'call', 60, 90),
    held(MARKET_MAKER, 'NVDA', 'put', 200, 55),
    held(MARKET_MAKER, 'PFE', 'call', 30, 500),
    // Short.
    held(MARKET_MAKER, 'AAPL', 'call', 230, -150),
    held(MARKET_MAKER, 'JPM', 'put', 300, -60),
  ];
  const withoutWish = ({ account, instrument, long, short }: Position) => ({ account, instrument, long, short });
  const others = drawnOn(businessDate);
  return {
    positions: [...expiring, ...others].map(withoutWish),
    lastNight: {
      positions: [...expiring.filter((each) => each !== tradedToday), ...others].map(withoutWish),
      prices: asPrices(LAST_NIGHT),
    },
    tradedToday: withoutWish(tradedToday),
    estimates: asPrices(ESTIMATES),
    occCloses: asPrices(OCC_CLOSES),
    decisions: expiring.flatMap(({ account, instrument, wanted }) =>
      wanted === undefined ? [] : { account, instrument, wanted },
    ),
  };
}

/** Enough of every series that the day's other instructions draw on, but for the one that is meant to fall short. */
function drawnOn(businessDate: string): Position[] {
  const { morning, midday, afterTheClose, keyedInAtOcc, atOcc } = dayOfInstructions(businessDate);
  const ample = [...morning, ...midday, ...afterTheClose, keyedInAtOcc].flatMap((given) => {
    const { instruction } = checkInstruction(given, { businessDate });
    const contracts = instruction && drawOf(instruction)?.contracts;
    if (!contracts || !('instrument' in instruction)) return [];
    const { account, instrument } = instruction;
    // The future also has a holding and a gross position adjustment to bear.
    const held = instrument.kind === 'future' ? { long: 600, short: 50 } : { long: Math.abs(contracts) * 2, short: 0 };
    return { account, instrument, ...held };
  });
  const all = [...ample, ...atOcc.positions.map((position) => ({ short: 0, ...position }))];
  return [...new Map(all.map((position) => [positionKey(position.account, position.instrument), position])).values()];
}
