import { Checkbox, Text } from '@mantine/core';
import { useState } from 'react';
import { api, bodyOf } from '../../api/client.js';
import { Problem } from '../../api/problem.js';
import type { Schemas } from '../../api/types.js';
import { useLiveCheck } from '../../api/use-live-check.js';
import { Action, complain } from '../../blocks/action.js';
import { Findings } from '../../blocks/findings.js';
import { LateReason } from '../../blocks/late-reason.js';
import { Rows } from '../../blocks/list.js';
import { Loaded, Loading } from '../../blocks/states.js';
import { Notice, Status } from '../../blocks/status.js';
import { type Column, LongTable } from '../../blocks/table.js';
import { counted, figure } from '../../format/numbers.js';
import { joined } from '../../format/words.js';
import { STAKE_COLUMN, StakeTotals, toneOfStakes } from '../../instructions/stake.js';
import { CONFLICT_COLUMNS } from './columns.js';
import { type Expiry, LINES, onDate, type Sheet } from './sheet.js';

type Declarations = Schemas['ExpiryDeclarations'];
type Item = Declarations['items'][number];

/** As many as the route takes. */
const MOST_AT_ONCE = 20_000;

interface Options {
  /** Each round has its own dry run. It is 0 until the dialog is opened. */
  round: number;
  secure: boolean;
  lateReason?: string;
}

const OUTCOMES = {
  queued: <Status of="ready" />,
  'pending-approval': <Status of="needs-approval" tone="attention" />,
  refused: <Status of="refused" />,
};

const COLUMNS: Column<Item>[] = [
  { title: 'Declaration', kind: 'wide', cell: ({ summary }) => summary },
  STAKE_COLUMN,
  { title: 'Check', cell: ({ outcome }) => OUTCOMES[outcome] },
];

const soundOf = ({ items }: Declarations) =>
  items.filter(({ outcome }) => outcome !== 'refused').slice(0, MOST_AT_ONCE);

const asExpected = ({ id, instruction }: Item) =>
  instruction.type === 'do-not-exercise' || instruction.type === 'expiring-exercise'
    ? { id, type: instruction.type, quantity: instruction.quantity ?? 0 }
    : [];

const whatHappened = ({ count, pendingApproval }: Declarations) =>
  count
    ? joined([
        count > pendingApproval && `${counted(count - pendingApproval, 'declaration')} queued for OCC.`,
        pendingApproval && `${counted(pendingApproval, 'declaration')} waiting for approval.`,
      ])
    : 'Nothing was queued: those declarations are no longer needed.';

/** Queues the declarations that are still needed, and only those that were shown. */
export function Declare({ date, member, totals }: Sheet & Pick<Expiry, 'totals'>) {
  const [options, setOptions] = useState<Options>({ round: 0, secure: false });
  const bodyFor = ({ secure, lateReason }: Options) => ({
    member,
    secure,
    lateReason: lateReason?.trim() || undefined,
  });
  const { query, current } = useLiveCheck(options, async (asked) =>
    asked.round
      ? bodyOf(api.POST('/v1/expiries/{date}/declarations/dry-run', { ...onDate(date), body: bodyFor(asked) }))
      : null,
  );
  const sound = current ? soundOf(current) : [];

  async function send(): Promise<Declarations> {
    const body = { ...bodyFor(options), expected: sound.flatMap(asExpected) };
    try {
      return await bodyOf(api.POST('/v1/expiries/{date}/declarations', { ...onDate(date), body }));
    } catch (error) {
      // What was shown is out of date, or the cut-off has passed meanwhile.
      if (error instanceof Problem && !error.outcomeUnknown) setOptions({ ...options, round: options.round + 1 });
      throw error;
    }
  }

  return (
    <Action
      route="POST /v1/expiries/{date}/declarations"
      label={
        totals.needsDeclaration ? `Queue ${counted(totals.needsDeclaration, 'declaration')}` : 'Queue declarations'
      }
      title="Queue the declarations that are still needed?"
      confirm={sound.length ? `Queue ${figure(sound.length)} for OCC` : 'Queue for OCC'}
      primary={totals.needsDeclaration > 0}
      danger={toneOfStakes(sound) === 'bad'}
      wide
      send={send}
      ready={sound.length > 0}
      done={whatHappened}
      onOpen={() => setOptions({ round: options.round + 1, secure: false })}
      onDone={({ items }) => {
        const refused = items.filter(({ outcome }) => outcome === 'refused');
        if (refused[0])
          complain(
            `${counted(refused.length, 'declaration')} refused`,
            refused[0].findings.map(({ message }) => message).join(' '),
          );
      }}
    >
      <Checkbox
        label="Make the decisions hold at any close"
        description="Where the close is an estimate near the money, or of an earlier day, declare even what OCC now seems set to do by itself."
        checked={options.secure}
        onChange={({ target }) => setOptions({ ...options, secure: target.checked })}
      />
      <LateReason
        findings={query.data?.items.flatMap(({ findings }) => findings) ?? []}
        value={options.lateReason}
        onChange={(lateReason) => setOptions({ ...options, lateReason })}
      />
      <Loaded query={query}>
        {() => (current ? <Review of={current} date={date} member={member} totals={totals} /> : <Loading />)}
      </Loaded>
    </Action>
  );
}

function Review({ of: dryRun, date, member, totals }: Sheet & Pick<Expiry, 'totals'> & { of: Declarations }) {
  const { items, count, refused, pendingApproval, conflicts } = dryRun;
  return (
    <>
      <StakeTotals of={soundOf(dryRun)} />
      <LongTable
        label="Declarations"
        // In a long list, the few that matter would be pages away.
        rows={items.toSorted((a, b) => b.findings.length - a.findings.length)}
        columns={COLUMNS}
        note={({ findings }) => findings.length > 0 && <Findings findings={findings} placed />}
        empty="No decision needs a declaration."
      />
      {refused > 0 && <Notice tone="bad">This leaves out {counted(refused, 'refused declaration')}.</Notice>}
      {count > MOST_AT_ONCE && (
        <Notice tone="attention">This queues the first {figure(MOST_AT_ONCE)}. Then queue again.</Notice>
      )}
      {conflicts > 0 && (
        <>
          <Notice tone="bad">No new declaration can put {counted(conflicts, 'position')} right:</Notice>
          <Rows
            path={LINES}
            inPath={{ date }}
            query={{ member, concern: 'conflict' }}
            label="Conflicts"
            columns={CONFLICT_COLUMNS}
            empty="None is in conflict now."
          />
        </>
      )}
      {totals.undecided > 0 && <Text>Nothing is declared for {counted(totals.undecided, 'undecided position')}.</Text>}
      {count > 0 && (
        <Text>
          They go to OCC with the next batch
          {pendingApproval > 0 && `, ${figure(pendingApproval)} of them only once someone else has approved`}.{' '}
          <b>Once it is sent, no message cancels a declaration.</b>
        </Text>
      )}
    </>
  );
}
