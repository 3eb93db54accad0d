import { groupBy } from '#libs/base/collections';
import { accountName, type Break } from './breaks.js';

const excess = ({ expected, actual }: Break) => Number(actual) - Number(expected);

/** Only differences over the same span can cancel out. */
const span = ({ kind }: Break) => (kind === 'missing-position' ? 'quantity' : kind);

const CAUSES: Partial<Record<Break['kind'], string>> = {
  quantity: "OCC takes the part of a return that an account cannot cover from the member's default account",
  'carry-over': 'the shares have moved between accounts',
  books: 'the books and OCC hold the shares in different accounts',
};

/** Marks the share differences that cancel out across the member's accounts, all together or in pairs. */
export function noteOffsets(breaks: readonly Break[]): Break[] {
  const inShares = breaks.filter((item) => item.measure === 'shares' && CAUSES[span(item)]);
  const groups = groupBy(inShares, (item) => [span(item), item.counterparty, item.cusip, item.direction].join('/'));
  const others = new Map<Break, Break[]>();
  for (const set of [...groups.values()].flatMap(cancellingSets))
    for (const item of set)
      others.set(
        item,
        set.filter((other) => other !== item),
      );
  return breaks.map((item) => (others.has(item) ? withOffset(item, others.get(item)!) : item));
}

function cancellingSets(group: Break[]): Break[][] {
  if (group.reduce((sum, item) => sum + excess(item), 0) === 0) return [group];
  const shortfalls = groupBy(group, (item) => -excess(item));
  return group.flatMap((item) => {
    const other = excess(item) > 0 && shortfalls.get(excess(item))?.shift();
    return other ? [[item, other]] : [];
  });
}

function withOffset(item: Break, others: Break[]): Break {
  const accounts = others.map(({ account }) => accountName(account!)).join(' and ');
  const note = `It is offset in account ${accounts}, so the differences cancel out across the member's accounts`;
  return {
    ...item,
    message: `${item.message} ${note}: ${CAUSES[span(item)]}.`,
    offsetBy: others.map(({ key }) => key),
  };
}
