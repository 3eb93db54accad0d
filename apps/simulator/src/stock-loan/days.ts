import { Calendar } from '#libs/base/calendar';
import { Book, type Holding, isOpen } from './book.js';
import { type Action, ACTIONS, type Adjustment, CorporateActions, type Timing, TIMINGS } from './corporate-actions.js';
import { Desk } from './desk.js';
import { type FaultKind, FAULTS, type PlantedFault } from './faults.js';
import { filesOf, type SimulatedFile } from './files.js';
import { Market, type Security } from './market.js';
import { counterpartiesOf } from './parties.js';
import { Random } from './random.js';
import { type BookLine, bookLines, positionReport, type Reports } from './reports.js';

export interface StockLoanOptions {
  /** Five digits. */
  member: string;
  /** The days start on the first open day from this date. */
  firstDay: string;
  /** Without it, the days never end. */
  days?: number;
  seed?: number;
  /** Open positions at the start; the number stays near it. 50 by default. */
  positions?: number;
  /** Trades a day. 100 by default. */
  trades?: number;
  /** Corporate actions and manual adjustments a day. 2 by default. */
  actions?: number;
  /** Sends every so-manyth message twice. None by default. */
  repeatEvery?: number;
  /** `day` counts from 0. A carry-over needs a day before it. */
  faults?: readonly { kind: FaultKind; day: number }[];
  calendar?: Calendar;
}

export interface SimulatedDay {
  businessDate: string;
  /** In the order in which OCC sends them. */
  files: SimulatedFile[];
  /** The firm's own positions at the end of the day. */
  books(): BookLine[];
  actions: { action: Action; timing: Timing; cusip: string }[];
  faults: PlantedFault[];
}

interface Plan {
  action: Action;
  timing: Timing;
  security: Security;
  acquirer: Security;
}

const POSITIONS_A_SECURITY = 6;

/** Consecutive business days of one member's stock-loan reports. The same options always give the same days. */
export function* stockLoanDays(options: StockLoanOptions): Generator<SimulatedDay> {
  const { firstDay, days = Infinity, calendar = new Calendar(), faults = [] } = options;
  if (faults.some(({ kind, day }) => kind === 'carry-over' && day === 0))
    throw new RangeError('A carry-over cannot be planted on the first day.');
  const simulation = new Simulation(options);
  let date = calendar.isOpen(firstDay) ? firstDay : calendar.next(firstDay);
  for (let index = 0; index < days; index++, date = calendar.next(date)) {
    const kinds = faults.filter(({ day }) => day === index).map(({ kind }) => kind);
    yield simulation.run(date, kinds);
  }
}

class Simulation {
  private readonly random: Random;
  private readonly market: Market;
  private readonly book = new Book();
  private readonly desk: Desk;
  private readonly corporateActions: CorporateActions;
  private lastPlans: Plan[] = [];

  constructor(private readonly options: StockLoanOptions) {
    const { member, seed = 1, positions = 50 } = options;
    this.random = new Random(seed);
    this.market = new Market(this.random);
    this.listSecurities();
    this.desk = new Desk(this.random, this.market, this.book, counterpartiesOf(member), Math.max(1, positions));
    this.corporateActions = new CorporateActions(this.random, this.market, this.book);
  }

  run(businessDate: string, kinds: FaultKind[]): SimulatedDay {
    const { book, desk, market } = this;
    const { member, trades = 100, repeatEvery = 0 } = this.options;
    this.listSecurities();
    const spared = new Set<Security>();
    const faults = kinds.map((kind) => ({ kind, acts: FAULTS[kind], holding: this.victim(spared) }));
    const plans = this.planActions(spared);
    const reports: Reports = { trades: [], messagesSent: 0, positions: [], adjustments: [], eligible: [], closes: [] };
    const scene = { desk, reports, own: reports.positions };
    const adjust = (timing: Timing) => (reports.adjustments = reports.adjustments.concat(this.apply(plans, timing)));

    adjust('night-before');
    for (const { acts, holding } of faults) acts.overnight?.(holding);
    book.openDay();
    desk.openDay(businessDate, new Set([...this.lastPlans, ...plans].map(({ security }) => security)));
    for (const { holding } of faults) desk.kept.add(holding);
    while (reports.trades.length < trades) reports.trades.push(desk.trade());
    for (const { acts, holding } of faults) acts.afterTrading?.(holding, scene);
    desk.kept.clear();
    adjust('during');

    market.moveCloses();
    book.markToMarket();
    for (const { acts, holding } of faults) acts.afterMarking?.(holding);
    reports.messagesSent = reports.trades.length;
    reports.positions = book.holdings.filter(isOpen).map(positionReport);
    reports.eligible = reports.closes = market.securities.map((security) => ({ ...security }));
    scene.own = [...reports.positions];
    for (const { acts, holding } of faults) acts.inReports?.(holding, scene);
    adjust('night-after');
    this.lastPlans = plans;

    return {
      businessDate,
      files: filesOf({ member, businessDate }, reports, repeatEvery),
      books: () => bookLines(member, businessDate, scene.own),
      actions: plans.map(({ action, timing, security }) => ({ action, timing, cusip: security.cusip })),
      faults: faults.map(({ kind, holding }) => ({
        kind,
        businessDate,
        cusip: kind === 'message-count' ? null : holding.security.cusip,
      })),
    };
  }

  /** Replaces the companies that mergers took away. */
  private listSecurities(): void {
    const { positions = 50, actions = 2, faults = [] } = this.options;
    const wanted = positions / POSITIONS_A_SECURITY + 2 * (actions + faults.length) + 1;
    while (this.market.securities.length < wanted) this.market.list();
  }

  /** A holding for a fault: with another firm, and in a security that is then spared any other mishap today. */
  private victim(spared: Set<Security>): Holding {
    const fit = this.book.holdings.filter(
      (holding) =>
        isOpen(holding) && !spared.has(holding.security) && holding.counterparty.member !== this.options.member,
    );
    if (!fit.length) throw new RangeError('There are too few positions for so many faults: ask for more positions.');
    const holding = this.random.pick(fit);
    spared.add(holding.security);
    return holding;
  }

  private planActions(spared: ReadonlySet<Security>): Plan[] {
    const { random } = this;
    const free = this.market.securities.filter((security) => !spared.has(security));
    const draw = () => free.splice(random.between(0, free.length - 1), 1)[0]!;
    return Array.from({ length: this.options.actions ?? 2 }, () => ({
      action: random.pick(ACTIONS),
      timing: random.pick(TIMINGS),
      security: draw(),
      acquirer: draw(),
    }));
  }

  private apply(plans: Plan[], now: Timing): Adjustment[] {
    return plans
      .filter(({ timing }) => timing === now)
      .flatMap(({ action, security, acquirer }) => this.corporateActions.apply(action, security, acquirer));
  }
}
