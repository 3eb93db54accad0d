import { addDays, Calendar, chicagoInstant } from '#libs/base/calendar';
import { monthlyVxMaturity } from '#libs/cfe';
import type { Contract, Trade, TradingDay } from './day.js';

/** The next two monthly VIX futures. */
function contracts(tradeDate: string): Record<'front' | 'back' | 'tas', Contract> {
  const maturityAfter = (date: string): string => {
    const thisMonth = monthlyVxMaturity(date, new Calendar());
    return thisMonth > date ? thisMonth : monthlyVxMaturity(addDays(thisMonth, 28), new Calendar());
  };
  const front = maturityAfter(tradeDate);
  return {
    front: { symbolId: '0003lR', product: 'VX', maturityDate: front },
    back: { symbolId: '0003lS', product: 'VX', maturityDate: maturityAfter(front) },
    tas: { symbolId: '0004aT', product: 'VXT', maturityDate: front },
  };
}

/** The symbol table that the sample day needs as a BOE capture, where legs and restatements give only mapped ids. */
export function sampleSymbols(tradeDate: string) {
  const { front, back } = contracts(tradeDate);
  const future = ({ product, maturityDate }: Contract) => ({
    symbol: product,
    kind: 'future' as const,
    contractDate: maturityDate,
  });
  return { [front.symbolId]: future(front), [back.symbolId]: future(back) };
}

/** Outrights, a resend, a spread, a TAS fill with its restatement, a bust, a correction and a CMTA order. */
export function sampleDay(tradeDate: string): TradingDay {
  const { front, back, tas } = contracts(tradeDate);
  const at = (time: string) => chicagoInstant(tradeDate, time).toISOString();
  const id = (number: number) => 28294005440238n + BigInt(number);
  const order = (number: number, time: string, account: string) => ({
    execId: id(number),
    time: at(time),
    orderId: `ORD-${number}`,
    exchangeOrderId: 157407590943166000n + BigInt(number),
    account,
    capacity: 'C' as const,
    openClose: 'O' as const,
  });
  const [alpha, beta] = ['ALPHA-FUND-00017', 'BETA-2'];
  const trades: Trade[] = [
    { ...order(1, '08:31', alpha), contract: front, side: 'buy', quantity: 10, price: '18.25', resent: true },
    { ...order(2, '08:47', alpha), contract: front, side: 'buy', quantity: 5, price: '18.3' },
    {
      ...order(3, '09:15', beta),
      spreadSymbolId: '0007sP',
      side: 'buy',
      quantity: 4,
      price: '-0.35',
      legs: [
        { execId: id(4), contract: front, side: 'sell', quantity: 4, price: '18.4' },
        { execId: id(5), contract: back, side: 'buy', quantity: 4, price: '18.05' },
      ],
    },
    {
      ...order(6, '10:02', alpha),
      contract: tas,
      side: 'sell',
      quantity: 7,
      price: '-0.02',
      settlement: { time: at('15:16'), price: '18.4361', contract: front },
    },
    { ...order(7, '11:20', alpha), contract: front, side: 'buy', quantity: 20, price: '21.5', bustedAt: at('11:28') },
    {
      ...order(8, '12:40', beta),
      contract: back,
      side: 'sell',
      quantity: 3,
      price: '17.1',
      corrections: [{ time: at('12:49'), price: '18' }],
    },
    { ...order(9, '13:05', beta), contract: back, side: 'buy', quantity: 2, price: '18.1', cmta: 792 },
  ];
  return { tradeDate, broker: 'CLPT', trades };
}
