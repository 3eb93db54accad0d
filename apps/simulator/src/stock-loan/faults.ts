import type { BreakKind } from '#libs/occ/reconcile';
import type { Direction, Holding } from './book.js';
import type { Desk } from './desk.js';
import { DOLLAR } from './money.js';
import type { PositionReport, Reports } from './reports.js';

/** A fault is named for the break that it should raise. */
export type FaultKind = BreakKind;

export interface PlantedFault {
  kind: FaultKind;
  businessDate: string;
  /** Null for a fault in the day as a whole. */
  cusip: string | null;
}

/** The day's figures as a fault finds them. `own` is the firm's side of the positions. */
interface Scene {
  desk: Desk;
  reports: Reports;
  own: PositionReport[];
}

/** A fault acts at one or more points of the day on a holding that is open at both ends of it. */
export interface Fault {
  overnight?(holding: Holding): void;
  afterTrading?(holding: Holding, scene: Scene): void;
  afterMarking?(holding: Holding): void;
  inReports?(holding: Holding, scene: Scene): void;
}

const side = (holding: Holding): Direction => (holding.start.loan || holding.loan ? 'loan' : 'borrow');

function alter(reports: PositionReport[], holding: Holding, change: (old: PositionReport) => Partial<PositionReport>) {
  const index = reports.findIndex((report) => report.place === holding);
  reports[index] = { ...reports[index]!, ...change(reports[index]!) };
}

export const FAULTS: Record<FaultKind, Fault> = {
  quantity: { afterTrading: (holding, { desk }) => void desk.settle(desk.newLoan(holding, side(holding))) },
  'carry-over': { overnight: (holding) => void (holding[holding.loan ? 'loan' : 'borrow'] += 700) },
  'contract-value': {
    inReports: (holding, { reports }) =>
      alter(reports.positions, holding, ({ endValue }) => ({ endValue: endValue + 250 * DOLLAR })),
  },
  mark: {
    inReports: (holding, { reports }) =>
      alter(reports.positions, holding, ({ mark }) => ({ mark: mark + Math.sign(mark || 1) * 75 * DOLLAR })),
  },
  'missing-position': {
    // The new loan proves that the position is open, even on the first day of history.
    afterTrading: (holding, { desk, reports }) =>
      void reports.trades.push(desk.settle(desk.newLoan(holding, side(holding)))),
    inReports: (holding, { reports }) =>
      void (reports.positions = reports.positions.filter((report) => report.place !== holding)),
  },
  'orphan-reclaim': {
    afterTrading: (holding, { desk, reports }) =>
      void reports.trades.push(
        desk.settle({ ...desk.newLoan(holding, side(holding)), isReturn: true, isReclaim: true }),
      ),
  },
  'message-count': { inReports: (_, { reports }) => void reports.messagesSent++ },
  price: { afterMarking: (holding) => void (holding.price += DOLLAR) },
  ineligible: {
    inReports: (holding, { reports }) =>
      void (reports.eligible = reports.eligible.filter(({ cusip }) => cusip !== holding.security.cusip)),
  },
  books: {
    inReports: (holding, { own }) =>
      alter(own, holding, ({ end }) => ({ end: { ...end, [side(holding)]: end[side(holding)] + 100 } })),
  },
};

export const FAULT_KINDS = Object.keys(FAULTS) as FaultKind[];
