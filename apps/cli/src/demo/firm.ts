import { addDays, Calendar } from '#libs/base/calendar';
import { sampleSymbols } from '#simulator/cfe/index';
import type { Simulator } from '#simulator/index';

/** The made-up firm of the demo. */
export const MEMBER = '00417';

export const CUSTOMER = { member: MEMBER, type: 'C' } as const;
export const HOUSE = { member: MEMBER, type: 'F' } as const;
export const MARKET_MAKER = { member: MEMBER, type: 'M', subAccount: 'DSK7' } as const;

export const contra = (member: string) => ({ member, type: 'C' });

/** Its settings, shaped like a config file. */
export function firmSettings(simulator: Simulator, businessDate: string) {
  const { password, fingerprint } = simulator.sftp;
  const receivers = [
    { account: contra('00551'), share: 2 },
    { account: contra('00238'), share: 1 },
  ];
  return {
    ...simulator.urls(),
    sftp: { password, hostKeys: [fingerprint] },
    calendar: {
      cutOffs: { 'do-not-exercise': '18:30', 'expiring-exercise': '18:30', exercise: '19:00', default: '20:00' },
    },
    batches: { everySeconds: 15 },
    dds: {
      schedule: [5],
      expected: [
        { type: 'stock-loan-trade', by: '21:00' },
        { type: 'stock-loan-position', by: '02:00', nextDay: true },
      ],
    },
    approval: { rules: [{ type: 'exercise', minQuantity: 1000 }], duplicates: true },
    fills: {
      member: MEMBER,
      symbols: sampleSymbols(businessDate),
      rules: [{ name: 'Alpha fund', account: 'ALPHA-*', receivers }],
    },
  };
}

/** The series that it trades, dated from the day of the demo. */
export function seriesOn(businessDate: string) {
  const calendar = new Calendar();
  const weeksOut = (weeks: number) => calendar.previous(addDays(businessDate, weeks * 7 + 1));
  const option = (symbol: string, kind: 'call' | 'put', strike: number, weeks: number) => {
    return { symbol, kind, contractDate: weeksOut(weeks), strike: String(strike) };
  };
  return { option, future: Object.values(sampleSymbols(businessDate))[0]! };
}
