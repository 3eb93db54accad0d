import { type Fill, type FillReport, type FillSettings, foldFills } from '#libs/cfe';
import type { StoredReport, StoredSighting } from '../fills/reports.js';

/**
 * Folds reports into fills, so that what a limited key handed in bears only on its own members' fills.
 * It may have come first, as the bust of an execution that later turns out to be another member's.
 */
export function foldApart(
  stored: StoredReport[],
  sightings: StoredSighting[],
  settings: FillSettings,
  memberOf: (fill: Fill) => string | null,
): { fills: Fill[]; unmatched: FillReport[] } {
  const firms = stored.flatMap(({ report, memberLimit }) => (memberLimit ? [] : report));
  const fold = (own: FillReport[], member: string | null) =>
    foldFills([...firms, ...own], {
      ...settings,
      seen: sightings.filter((each) => [null, member].includes(each.member)),
    });
  const common = fold([], null);
  const owners = new Map(common.fills.flatMap((fill) => idsOf(fill).map((id) => [id, memberOf(fill)] as const)));
  const counted = stored.filter(({ report, memberLimit }) =>
    memberLimit ? idsOf(report).every((id) => !owners.has(id) || memberLimit.includes(owners.get(id) ?? '')) : false,
  );
  const members = new Set([
    ...counted.flatMap(({ memberLimit }) => memberLimit ?? []),
    ...sightings.flatMap(({ member }) => member ?? []),
  ]);

  const touched = new Set(counted.map(({ report }) => report.execId));
  const fills = new Map(common.fills.filter(({ execId }) => !touched.has(execId)).map((fill) => [fill.id, fill]));
  const unmatched = common.unmatched.filter(({ execId }) => !touched.has(execId));
  for (const member of members) {
    const own = counted.flatMap(({ report, memberLimit }) => (memberLimit?.includes(member) ? report : []));
    const ownIds = new Set(own.map(({ execId }) => execId));
    const folded = fold(own, member);
    // A fill that these reports make for another member is kept too: the file that brings them is refused for it.
    for (const fill of folded.fills)
      if (memberOf(fill) === member || (ownIds.has(fill.execId) && !fills.has(fill.id))) fills.set(fill.id, fill);
    unmatched.push(...folded.unmatched.filter(({ execId }) => ownIds.has(execId)));
  }
  return { fills: [...fills.values()], unmatched };
}

const idsOf = ({ execId, spreadId }: Fill | FillReport): string[] => (spreadId ? [execId, spreadId] : [execId]);
