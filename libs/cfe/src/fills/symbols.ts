import type { Calendar } from '#libs/base/calendar';
import { compareText, groupBy } from '#libs/base/collections';
import { quoted } from '#libs/base/findings';
import type { Instrument } from '#libs/occ/instructions';
import type { FillReport, TradeDetails } from '../report.js';
import type { SymbolSighting, SymbolTable } from './fill.js';
import { monthlyVxMaturity } from './weeklies.js';

/** The mapped ids that these reports spell out, each once for each trade date. */
export function symbolsSeen(reports: Iterable<FillReport>): SymbolSighting[] {
  const seen = new Map<string, SymbolSighting>();
  for (const { symbolId, product, maturityDate, tradeDate: seenOn, option, spreadRole } of reports) {
    if (!symbolId || !product || !maturityDate || !seenOn || option || spreadRole === 'parent') continue;
    seen.set([symbolId, product, maturityDate, seenOn].join(), { symbolId, product, maturityDate, seenOn });
  }
  return [...seen.values()];
}

type Named = Pick<SymbolSighting, 'product' | 'maturityDate'>;
type Contract = Pick<TradeDetails, 'product' | 'maturityDate' | 'symbolId' | 'option' | 'description'>;

/** From the exchange's names for a contract to OCC's. */
export class Symbols {
  private readonly table: Map<string, Instrument>;
  private readonly seen: Map<string, SymbolSighting[]>;

  constructor(
    table: SymbolTable,
    seen: readonly SymbolSighting[],
    private readonly calendar: Calendar,
  ) {
    this.table = new Map(Object.entries(table));
    this.seen = groupBy(seen, (sighting) => sighting.symbolId);
  }

  /** The instrument, or why there is none. */
  resolve(contract: Contract, tradeDate: string): Instrument | string {
    const listed = this.listed(contract.symbolId) ?? this.listed(contract.description);
    if (contract.option) return listed && listed.kind !== 'future' ? listed : optionUnknown(contract);
    if (listed) return otherMaturity(contract, listed.contractDate) ?? listed;
    return this.future(contract, tradeDate);
  }

  /** What the exchange calls the product, as far as it is known. */
  productOf({ product, symbolId }: Contract, tradeDate: string): string | undefined {
    return product ?? this.sightings(symbolId, tradeDate)[0]?.product ?? this.listed(symbolId)?.symbol;
  }

  private future(contract: Contract, tradeDate: string): Instrument | string {
    const { product, maturityDate, symbolId } = contract;
    const [named, other] = product && maturityDate ? [{ product, maturityDate }] : this.sightings(symbolId, tradeDate);
    if (named && !other)
      return otherMaturity(contract, named.maturityDate) ?? this.listed(nameOf(named)) ?? this.asNamed(named);
    if (!symbolId)
      return 'The fill gives neither a mapped id nor a product and its maturity date. Hand in the drop copy.';
    const seen =
      named && other ? `fills give it as both ${nameOf(named)} and ${nameOf(other)}` : 'no fill seen spells it out';
    return `The mapped id ${quoted(symbolId)} is not in the symbol table, and ${seen}. Add it to the table.`;
  }

  /** A fill gives the product VX for weekly futures too, though their tickers are VX01 to VX53. */
  private asNamed(named: Named): Instrument | string {
    const { product, maturityDate } = named;
    if (product !== 'VX' || maturityDate === monthlyVxMaturity(maturityDate, this.calendar))
      return { symbol: product, kind: 'future', contractDate: maturityDate };
    return (
      `${maturityDate} is not the maturity of the monthly VX future, and a weekly one may have a symbol of its own at OCC. ` +
      `Add ${quoted(nameOf(named))} to the symbol table, with the symbol that OCC uses.`
    );
  }

  private listed(key: string | undefined): Instrument | undefined {
    return key === undefined ? undefined : this.table.get(key);
  }

  /** Nothing says that an id is never used again, so a sighting holds from its day until its contract matures. */
  private sightings(symbolId: string | undefined, tradeDate: string): SymbolSighting[] {
    const all = (symbolId && this.seen.get(symbolId)) || [];
    const live = all.filter(({ seenOn, maturityDate }) => seenOn <= tradeDate && tradeDate <= maturityDate);
    const distinct = new Map(live.map((sighting) => [nameOf(sighting), sighting]));
    return [...distinct].sort(([a], [b]) => compareText(a, b)).map(([, sighting]) => sighting);
  }
}

const nameOf = (future: Named): string => `${future.product} ${future.maturityDate}`;

/** Catches a slip in the table, and an id that has since been given to another contract. */
function otherMaturity({ symbolId, maturityDate }: Contract, date: string): string | undefined {
  if (maturityDate === undefined || maturityDate === date) return undefined;
  return (
    `The mapped id ${quoted(symbolId)} stands for a contract of ${date}, but the fill matures on ${maturityDate}. ` +
    'Give the id its contract in the symbol table.'
  );
}

const optionUnknown = ({ description, symbolId }: Contract): string =>
  `OCC names an option on a future by its series' contract date, which no fill gives. ` +
  `Add ${quoted(description ?? symbolId ?? 'its mapped id')} to the symbol table, as a call or a put.`;
