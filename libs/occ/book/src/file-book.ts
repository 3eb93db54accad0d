import type { Finding } from '#libs/base/findings';
import type { Instruction } from '#libs/occ/instructions';
import { type BookRules, checkAgainstBook, draw, drawOf, type Holding, isExercising } from './checks.js';
import { findings } from './codes.js';
import type { PositionTable } from './position-table.js';
import { positionKey } from './position.js';
import type { PriceTable } from './price-table.js';
import type { Market } from './value.js';

/** Holds a file's instructions to tables of positions and prices, as the service would if it had only those. */
export class FileBook {
  private readonly holdings = new Map<string, Holding>();
  private readonly members: Set<string>;
  private readonly unchecked = new Set<string>();

  constructor(
    private readonly positions: PositionTable | undefined,
    private readonly prices: PriceTable | undefined,
    private readonly rules: BookRules,
  ) {
    this.members = new Set(Array.from(positions?.positions.values() ?? [], ({ account }) => account.member));
  }

  /** In the file's order, since each takes from what is left for the next. */
  admit(instruction: Instruction): Finding[] {
    if (!isExercising(instruction) && !drawOf(instruction)) return [];
    const holding = this.holdingOf(instruction);
    const found = checkAgainstBook(instruction, holding, this.marketOn(instruction.businessDate), this.rules).findings;
    if (holding) draw(holding.drawn, instruction);
    return holding ? found : [...this.notChecked(instruction.account.member), ...found];
  }

  private holdingOf(instruction: Instruction): Holding | undefined {
    if (!this.positions || !this.members.has(instruction.account.member) || !('instrument' in instruction))
      return undefined;
    const { positions, businessDate } = this.positions;
    const key = positionKey(instruction.account, instruction.instrument);
    const source = businessDate ? `your table of ${businessDate}` : 'your table';
    const holding = this.holdings.get(key) ?? { source, position: positions.get(key), drawn: {} };
    if (holding.position) this.holdings.set(key, holding);
    return holding;
  }

  private notChecked(member: string): Finding[] {
    if (!this.positions || this.unchecked.has(member)) return [];
    this.unchecked.add(member);
    const message = `The table of positions has no row of member ${member}, so its instructions are not checked against one.`;
    return [findings.warning('member-not-in-table', 'account.member', message)];
  }

  private marketOn(businessDate: string): Market {
    const closeOf: Market['closeOf'] = (symbol) => {
      const close = this.prices?.closes.get(symbol);
      return close === undefined
        ? undefined
        : { symbol, close, date: this.prices?.businessDate ?? businessDate, source: 'table' };
    };
    return { closeOf, productOf: () => undefined };
  }
}
