import { Calendar } from '#libs/base/calendar';
import { compareText } from '#libs/base/collections';
import { findings } from '../codes.js';
import { reportKey, type FillReport } from '../report.js';
import { deriveFill } from './derive.js';
import { RESTATED_PRODUCTS, type Fill, type FillSettings } from './fill.js';
import { identify } from './identity.js';
import { Symbols, symbolsSeen } from './symbols.js';

export interface Folded {
  /** In order of time. */
  fills: Fill[];
  /** Restatements of quotes, which state no side, whose executions are not among the reports. */
  unmatched: FillReport[];
}

/** The fills as they stand after these reports, whatever their order and however often each comes. */
export function foldFills(reports: Iterable<FillReport>, settings: FillSettings = {}): Folded {
  const { symbols: table = {}, seen = [], restatedProducts = RESTATED_PRODUCTS, calendar = new Calendar() } = settings;
  const distinct = new Map(Array.from(reports, (report) => [report.time + reportKey(report), report]));
  const ordered = [...distinct].sort(([a], [b]) => compareText(a, b)).map(([, report]) => report);
  const symbols = new Symbols(table, [...seen, ...symbolsSeen(ordered)], calendar);
  const { fills, unmatched } = identify(ordered, calendar);
  const derived = fills.map((fill) => deriveFill(fill, symbols, restatedProducts));
  return { fills: holdLegsOfBustedSpreads(derived).sort(byTime), unmatched };
}

export const byTime = (a: Fill, b: Fill): number => (a.time + a.id < b.time + b.id ? -1 : 1);

/** The specifications do not say that a parent's bust is followed by one for each leg, or stands for them. */
function holdLegsOfBustedSpreads(fills: Fill[]): Fill[] {
  const parents = fills.filter((fill) => fill.status === 'busted' && fill.spreadRole !== 'leg');
  const busted = new Set(parents.map((fill) => fill.tradeDate + fill.execId));
  return fills.map((fill) => {
    if (fill.status === 'busted' || fill.spreadRole !== 'leg' || !busted.has(`${fill.tradeDate}${fill.spreadId}`))
      return fill;
    const message = `Spread ${fill.spreadId} was busted, but this leg was not. Hand in its bust, or ask the exchange.`;
    const finding = findings.error('fill-spread-busted', 'spreadId', message);
    return { ...fill, status: 'unresolved', findings: [...fill.findings, finding] };
  });
}

/**
 * For a store of reports: all that must be folded together to derive again the fills with these ExecIDs.
 * `find` gives the stored reports, of any date, whose `execId` or `spreadId` is one of `ids`.
 */
export async function relatedReports(
  execIds: Iterable<string>,
  find: (ids: string[]) => Promise<FillReport[]>,
): Promise<FillReport[]> {
  const asked = new Set<string>();
  let related: FillReport[] = [];
  for (let ids = [...new Set(execIds)]; ids.length;) {
    for (const id of ids) asked.add(id);
    const found = await find(ids);
    related = related.concat(found);
    const named = found.flatMap(({ execId, spreadId }) => [execId, spreadId ?? execId]);
    ids = [...new Set(named)].filter((id) => !asked.has(id));
  }
  return related;
}
