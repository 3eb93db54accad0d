import type { Finding } from '#libs/base/findings';
import { findings } from '../codes.js';
import type { FillReport, TradeDetails } from '../report.js';
import { Agreement, latest, sameEvent } from './agreement.js';
import type { Fill } from './fill.js';
import type { Identified } from './identity.js';
import type { Symbols } from './symbols.js';

/** The reports of one fill by kind, each kind in order of time. */
interface History {
  executions: FillReport[];
  restatements: FillReport[];
  corrections: FillReport[];
  busts: FillReport[];
}

/** What the reports say, before it is judged. */
type Facts = Omit<Fill, 'status' | 'findings'>;

export function deriveFill(identified: Identified, symbols: Symbols, restatedProducts: readonly string[]): Fill {
  const history = historyOf(identified.reports);
  const agreement = new Agreement();
  const facts = factsOf(identified, history, agreement);
  const product = symbols.productOf(facts, facts.tradeDate) ?? '';
  const restates =
    agreement.on('pending', history.executions) ??
    (restatedProducts.includes(product) || facts.quantity !== facts.tradedQuantity);
  const pending = restates && !facts.restated;

  // A restatement's symbol is another product of the same maturity.
  const cleared = facts.clearingSymbolId
    ? { symbolId: facts.clearingSymbolId, maturityDate: facts.maturityDate }
    : facts;
  const resolved = pending || facts.spreadRole === 'parent' ? undefined : symbols.resolve(cleared, facts.tradeDate);
  const fill = { ...facts, instrument: typeof resolved === 'string' ? undefined : resolved };

  const alone = !history.executions.length && !facts.restated;
  if (history.busts.length) return { ...fill, status: 'busted', findings: alone ? [executionMissing('warning')] : [] };
  if (facts.spreadRole === 'parent') return { ...fill, status: 'spread-parent', findings: [] };
  if (alone) return { ...fill, status: 'unresolved', findings: [executionMissing('error')] };

  const problems = [...agreement.conflicts];
  if (typeof resolved === 'string') problems.push(findings.error('fill-symbol-unknown', 'instrument', resolved));
  if (facts.price === undefined) problems.push(priceUnknown());
  return { ...fill, status: problems.length ? 'unresolved' : pending ? 'pending' : 'ready', findings: problems };
}

function historyOf(reports: readonly FillReport[]): History {
  const of = (type: FillReport['type']) => reports.filter((report) => report.type === type);
  const corrections = of('fill-correction');
  // BOE writes a bust as a correction to zero, but a TAS offset can truly be zero. Only FIX tells them apart.
  const toZero = corrections.filter(({ correctedPrice }) => correctedPrice === '0');
  const busts = of('fill-bust').filter((bust) => bust.source === 'fix' || !toZero.some((fix) => sameEvent(fix, bust)));
  return { executions: of('fill'), restatements: of('fill-restatement'), corrections, busts };
}

function factsOf({ reports, ...key }: Identified, history: History, agreement: Agreement): Facts {
  const { executions, restatements, corrections } = history;
  // A bust or correction repeats little of its fill, and in the terms of its own moment.
  const describing = executions.length || restatements.length ? [...executions, ...restatements] : reports;
  const restatement = latest(restatements);
  const tradedQuantity = agreement.on('quantity', describing);
  const tradedPrice = agreement.on('price', executions.length ? executions : describing.slice(0, 1));
  const [first] = executions.length ? executions : reports;
  return {
    id: `${key.tradeDate}-${key.execId}-${key.side}`,
    ...key,
    time: first?.originalTime ?? first?.time ?? '',
    sources: [...new Set(reports.map((report) => report.source))].sort(),
    ...detailsOf(describing, agreement),
    quantity:
      agreement.on('clearingQuantity', restatement) ?? agreement.on('clearingQuantity', executions) ?? tradedQuantity,
    price: priceOf(history, tradedPrice, agreement),
    tradedQuantity,
    tradedPrice,
    clearingSymbolId: agreement.on('clearingSymbolId', restatement),
    restated: restatements.length > 0,
    corrected: corrections.length > 0,
  };
}

const OF_CONTRACT = ['product', 'maturityDate', 'symbolId', 'option', 'description', 'spreadRole', 'spreadId'] as const;
const OF_ORDER = [
  'orderId',
  'executingBroker',
  'account',
  'accountType',
  'positionEffect',
  'cmta',
  'tradeType',
] as const;

function detailsOf(reports: readonly FillReport[], agreement: Agreement): TradeDetails {
  // BOE's account fields are looked up by the order's id, which another order may have taken by the restatement.
  const executed = reports.some(({ source, type }) => source === 'boe' && type === 'fill');
  const ofOrder = executed ? reports.filter(({ source, type }) => source === 'fix' || type === 'fill') : reports;
  const agreed = (names: readonly (keyof TradeDetails)[], among: readonly FillReport[]): TradeDetails =>
    Object.fromEntries(names.map((name) => [name, agreement.on(name, among)]));
  return {
    ...agreed(OF_CONTRACT, reports),
    ...agreed(OF_ORDER, ofOrder),
    // No allocation carries it, and nothing says that FIX and BOE spell it alike.
    exchangeOrderId: ofOrder.find((report) => report.exchangeOrderId)?.exchangeOrderId,
  };
}

function priceOf(history: History, tradedPrice: string | undefined, agreement: Agreement): string | undefined {
  const [corrections, restatements] = [latest(history.corrections), latest(history.restatements)];
  const correctedPrice = agreement.on('correctedPrice', corrections);
  const clearingPrice = agreement.on('clearingPrice', restatements);
  const [correction, restatement] = [corrections[0], restatements.at(-1)];
  if (!restatement) return correctedPrice ?? tradedPrice;
  if (!correction || correction.time <= restatement.time) return clearingPrice;
  // A later correction gives a clearing price only if what it corrects is one; otherwise it is in the traded terms.
  const since = history.corrections.find(({ time }) => time > restatement.time);
  return since?.price === clearingPrice ? correctedPrice : undefined;
}

const executionMissing = (severity: Finding['severity']): Finding =>
  findings[severity](
    'fill-execution-missing',
    'execId',
    'A bust or correction names this fill, but its execution has not been seen. Hand in the file of its trade date.',
  );

const priceUnknown = (): Finding =>
  findings.error(
    'fill-price-unknown',
    'price',
    'The traded price was corrected after the restatement, so the clearing price no longer holds. ' +
      'Hand in the next restatement, or allocate it by hand.',
  );
