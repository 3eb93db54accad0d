import { Text } from '@mantine/core';
import { api, bodyOf, byId } from '../api/client.js';
import type { Schemas } from '../api/types.js';
import { Action } from '../blocks/action.js';
import { Figures } from '../blocks/facts.js';
import { ReasonInput } from '../blocks/form.js';
import { SubjectLink } from '../blocks/links.js';
import { Panel } from '../blocks/page.js';
import { Notice } from '../blocks/status.js';
import { type Column, LongTable } from '../blocks/table.js';
import { Time } from '../blocks/time.js';
import { counted, figure } from '../format/numbers.js';
import { inWords } from '../format/words.js';

type Withdrawal = Schemas['DdsWithdrawal'];

const COLUMNS: Column<Withdrawal['notUndone'][number]>[] = [
  {
    title: 'What stands',
    cell: ({ subject, subjectId }) => (
      <SubjectLink subject={subject} id={subjectId}>
        {inWords(subject)} {subjectId}
      </SubjectLink>
    ),
  },
  { title: 'Member', cell: ({ member }) => member },
  { title: 'Why it matters', kind: 'wide', cell: ({ message }) => message },
];

export const Withdraw = ({ id, name }: { id: string; name: string }) => (
  <Action
    route="POST /v1/dds/files/{id}/withdraw"
    label="Withdraw"
    title={`Withdraw DDS file ${id}?`}
    danger
    send={(entries) =>
      bodyOf(api.POST('/v1/dds/files/{id}/withdraw', { ...byId(id), body: { reason: entries.text('reason') } }))
    }
    done={({ withdrawal }) =>
      withdrawal?.notUndone.length
        ? `It is withdrawn, but ${counted(withdrawal.notUndone.length, 'thing')} could not be undone.`
        : 'It is withdrawn.'
    }
  >
    <Text>
      What came only in {name} no longer counts. Instructions that it answered go back to what they were, and its days
      are balanced again. The file itself is kept.
    </Text>
    <Notice tone="attention">A repair or a claim that was made on its word stands. You are shown each.</Notice>
    <ReasonInput />
  </Action>
);

export function Withdrawn({ of: { by, at, undone, notUndone }, reason }: { of: Withdrawal; reason: string | null }) {
  const figures = Object.entries(undone).map(([what, count]) => [inWords(what), figure(count)] as const);
  return (
    <Panel title="Withdrawal">
      <Text>
        Withdrawn by {by} at <Time at={at} />: {reason}
      </Text>
      <Figures of={Object.fromEntries(figures)} />
      {notUndone.length > 0 && <Notice tone="bad">{counted(notUndone.length, 'thing')} could not be undone.</Notice>}
      <LongTable label="Not undone" rows={notUndone} columns={COLUMNS} empty="Everything was undone." />
    </Panel>
  );
}
