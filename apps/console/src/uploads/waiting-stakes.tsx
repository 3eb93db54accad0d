import { useQuery } from '@tanstack/react-query';
import { useId } from 'react';
import { ONCE } from '../api/cache.js';
import { api, bodyOf } from '../api/client.js';
import { Loaded } from '../blocks/states.js';
import { StakeTotals } from '../instructions/stake.js';
import type { Submitted } from '../instructions/types.js';

async function waitingIn(uploadId: string): Promise<Submitted[]> {
  const query = {
    uploadId,
    status: 'pending-approval',
    type: 'exercise,do-not-exercise,expiring-exercise',
    limit: 1000,
  };
  const waiting: Submitted[] = [];
  let cursor: string | undefined;
  do {
    const page = await bodyOf(api.GET('/v1/instructions', { params: { query: { ...query, cursor } } }));
    waiting.push(...page.items);
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
  return waiting;
}

/** What approving an upload puts at stake. */
export function WaitingStakes({ uploadId }: { uploadId: string }) {
  const query = useQuery({ queryKey: [useId(), uploadId], queryFn: () => waitingIn(uploadId), ...ONCE });
  return <Loaded query={query}>{(waiting) => <StakeTotals of={waiting} />}</Loaded>;
}
