import { Group, Text } from '@mantine/core';
import { urlOf } from '../api/client.js';
import type { Schemas } from '../api/types.js';
import { DownloadButton } from '../blocks/buttons.js';
import { Figures } from '../blocks/facts.js';
import { QueryLink } from '../blocks/links.js';
import { Panel } from '../blocks/page.js';
import { Status } from '../blocks/status.js';
import { type Column, Table } from '../blocks/table.js';
import { counted, figure } from '../format/numbers.js';
import { inWords } from '../format/words.js';
import { STATUSES } from '../instructions/types.js';

type Summary = Schemas['DaySummary'];
type Props = { summary: Summary };

const UNFINISHED = ['pending-approval', 'queued', 'batched', 'sent', 'pending-contra'];

const Count = ({ of, query }: { of: number | undefined; query: object }) =>
  of ? (
    <QueryLink to="/instructions" query={query}>
      {figure(of)}
    </QueryLink>
  ) : (
    <Text span inherit c="dimmed" fw={400}>
      0
    </Text>
  );

/** What stands between the day and its close, each leading to where it is dealt with. */
function OpenItems({ summary }: Props) {
  const { businessDate, statuses, openRejects, openAnswers, unreadAnswers, waitingGiveUps, undone, presumed } = summary;
  const unfinished = UNFINISHED.reduce((sum, status) => sum + (statuses[status] ?? 0), 0);
  const items = [
    { count: unfinished, noun: 'unfinished instruction', to: '/instructions', status: UNFINISHED.join() },
    { count: openRejects, noun: 'open reject', to: '/rejects' },
    { count: openAnswers, noun: 'open answer', to: '/acknowledgements' },
    { count: waitingGiveUps, noun: 'open give-up', to: '/give-ups' },
    { count: undone, noun: 'undone item', to: '/exceptions' },
  ];
  return (
    <Group gap="md" style={{ rowGap: 0 }}>
      {items
        .filter(({ count }) => count)
        .map(({ count, noun, to, status }) => (
          <QueryLink key={to} to={to} query={{ businessDate, status }}>
            {counted(count, noun)}
          </QueryLink>
        ))}
      {unreadAnswers > 0 && <span>{counted(unreadAnswers, 'answer')} being matched</span>}
      {presumed > 0 && <span>{figure(presumed)} only presumed accepted</span>}
    </Group>
  );
}

export function Verdict({ summary }: Props) {
  const { businessDate, accountedFor, total, statuses } = summary;
  const counts = STATUSES.map(
    (status) => [inWords(status), <Count of={statuses[status]} query={{ businessDate, status }} />] as const,
  );
  return (
    <section className="panel verdict" aria-label="The day so far" data-tone={accountedFor ? 'good' : 'attention'}>
      <div>
        <Text className="toned" size="lg" fw={600} role="status">
          <span aria-hidden>{accountedFor ? '✓' : '▲'} </span>
          {accountedFor ? 'Every instruction is accounted for' : 'Not everything is accounted for'}
        </Text>
        <OpenItems summary={summary} />
      </div>
      <Figures of={{ Instructions: <Count of={total} query={{ businessDate }} />, ...Object.fromEntries(counts) }} />
    </section>
  );
}

export function ByType({ summary: { businessDate, types, statuses } }: Props) {
  type Row = Summary['types'][number];
  const columns: Column<Row>[] = [
    { title: 'Type', cell: ({ type }) => inWords(type) },
    ...STATUSES.filter((status) => statuses[status]).map((status): Column<Row> => ({
      title: inWords(status),
      kind: 'number',
      cell: ({ type, statuses }) =>
        Boolean(statuses[status]) && <Count of={statuses[status]} query={{ businessDate, type, status }} />,
    })),
    {
      title: 'Accounted for',
      cell: ({ accountedFor }) => (
        <Status of={accountedFor ? 'yes' : 'no'} tone={accountedFor ? 'good' : 'attention'} />
      ),
    },
  ];
  return (
    <Panel
      title="Instructions by type"
      actions={
        <DownloadButton size="compact-xs" href={urlOf('/v1/summary', { businessDate, format: 'csv' })}>
          Export CSV
        </DownloadButton>
      }
    >
      <Table
        label="Types"
        rows={types.toSorted((a, b) => Number(a.accountedFor) - Number(b.accountedFor))}
        columns={columns}
        empty="None has been submitted for this business date."
      />
    </Panel>
  );
}
