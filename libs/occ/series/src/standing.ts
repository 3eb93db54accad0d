import type { SeriesChange } from './series.js';

type Change = Pick<SeriesChange, 'exchange' | 'action' | 'activityDate' | 'effectiveDate'>;

export type Standing =
  | { status: 'listed'; exchanges: string[] }
  | { status: 'not-yet-listed'; from: string }
  | { status: 'delisted'; since: string; exchanges: string[] }
  | { status: 'unknown' };

const isDelete = ({ action }: Change) => action === 'delete';

/** Oldest first. Files do not say in which order one day's changes came, so a listing outranks a delisting. */
const inOrder = (a: Change, b: Change) =>
  a.activityDate.localeCompare(b.activityDate) ||
  a.effectiveDate.localeCompare(b.effectiveDate) ||
  Number(isDelete(b)) - Number(isDelete(a));

const latestByExchange = (ordered: Change[]) => [...new Map(ordered.map((each) => [each.exchange, each])).values()];
const exchangesOf = (changes: Change[]) => changes.map(({ exchange }) => exchange).sort();
const datesOf = (changes: Change[]) => changes.map(({ effectiveDate }) => effectiveDate).sort();

/** Where one series stands on a date, from all its known changes, in any order and with any repeats. */
export function standingOn(date: string, changes: readonly Change[]): Standing {
  const ordered = changes.toSorted(inOrder);
  const inForce = latestByExchange(ordered.filter(({ effectiveDate }) => effectiveDate <= date));
  // An exchange that has yet to delist a series still lists it, even if its listing was never seen.
  const leaving = latestByExchange(ordered.toReversed()).filter(
    (first) => isDelete(first) && first.effectiveDate > date,
  );
  const listed = [...inForce.filter((change) => !isDelete(change)), ...leaving];
  if (listed.length > 0) return { status: 'listed', exchanges: [...new Set(exchangesOf(listed))] };

  const [from] = datesOf(latestByExchange(ordered).filter((change) => !isDelete(change)));
  if (from) return { status: 'not-yet-listed', from };
  const since = datesOf(inForce).at(-1);
  return since ? { status: 'delisted', since, exchanges: exchangesOf(inForce) } : { status: 'unknown' };
}
