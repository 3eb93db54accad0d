import { sum } from '#libs/base/collections';
import { hasErrors, quoted, type Finding } from '#libs/base/findings';
import { findings } from '../codes.js';
import type { Fill, FillStatus } from '../fills/fill.js';
import type { AllocationRequest, FreeFill } from './request.js';

/** What fills must have in common to be allocated together. */
export const lotOf = ({ tradeDate, side, instrument }: Fill): string =>
  [tradeDate, side, instrument?.symbol, instrument?.contractDate, instrument?.strike, instrument?.kind]
    .filter(Boolean)
    .join(' ');

/** Never more than the fill itself has, whatever the caller counted. */
export const available = ({ fill, free }: FreeFill): number =>
  Math.max(0, Math.min(Math.floor(free) || 0, fill.quantity ?? 0));

export function checkRequest(request: AllocationRequest): Finding[] {
  const found = [
    ...request.fills.flatMap(({ fill }, at) => checkFill(fill, `fills.${at}`)),
    ...checkReceivers(request),
  ];
  return hasErrors(found) ? found : [...found, ...checkTogether(request.fills), ...checkTotal(request)];
}

const NOT_READY: Record<Exclude<FillStatus, 'ready'>, string> = {
  pending: 'is pending. Allocate it once the exchange has restated it, after settlement.',
  busted: 'was busted. Leave it out.',
  'spread-parent': 'is the parent of a spread, which is not cleared. Choose its legs.',
  unresolved: 'is unresolved.',
};

function checkFill({ id, status, cmta, findings: why }: Fill, path: string): Finding[] {
  if (status !== 'ready') {
    const message = [`Fill ${id}`, NOT_READY[status], ...why.map((finding) => finding.message)].join(' ');
    return [findings.error('fill-not-ready', path, message)];
  }
  if (cmta === undefined) return [];
  const message = `Fill ${id} carries CMTA number ${cmta}, so OCC has been told that member clears it. Check that it is yours to give up.`;
  return [findings.warning('fill-has-cmta', path, message)];
}

function checkReceivers({ receivers }: AllocationRequest): Finding[] {
  if (!receivers.length)
    return [findings.error('fills-quantity', 'receivers', 'No receiver is given. Give at least one.')];
  return receivers.flatMap(({ quantity }, at) => {
    if (Number.isSafeInteger(quantity) && quantity > 0) return [];
    const message = `Quantity ${quoted(quantity)} is not a whole number above zero. Correct it, or leave the receiver out.`;
    return findings.error('fills-quantity', `receivers.${at}.quantity`, message);
  });
}

function checkTogether(fills: readonly FreeFill[]): Finding[] {
  const first = fills[0]?.fill;
  const chosen = new Set<string>();
  return fills.flatMap(({ fill }, at) => {
    const mixed = (message: string) => findings.error('fills-mixed', `fills.${at}`, message);
    if (chosen.has(fill.id)) return mixed(`Fill ${fill.id} is chosen twice. Choose it once.`);
    chosen.add(fill.id);
    if (!first || lotOf(fill) === lotOf(first)) return [];
    return mixed(`Fill ${fill.id} is ${lotOf(fill)}, but the first is ${lotOf(first)}. Allocate them separately.`);
  });
}

function checkTotal({ fills, receivers }: AllocationRequest): Finding[] {
  const wanted = sum(receivers.map((receiver) => receiver.quantity));
  const free = sum(fills.map(available));
  if (wanted <= free) return [];
  const message = `The receivers ask for ${wanted} contracts, but the fills have ${free} free. Ask for fewer, or choose more fills.`;
  return [findings.error('fills-quantity', 'receivers', message)];
}
