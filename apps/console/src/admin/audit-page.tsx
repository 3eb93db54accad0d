import { Stack, Text, TextInput } from '@mantine/core';
import { useState } from 'react';
import { api, bodyOf } from '../api/client.js';
import type { Schemas } from '../api/types.js';
import { Action } from '../blocks/action.js';
import { Facts, factsOf } from '../blocks/facts.js';
import { MEMBER } from '../blocks/filters.js';
import { Findings } from '../blocks/findings.js';
import { QueryLink, SubjectLink } from '../blocks/links.js';
import { List } from '../blocks/list.js';
import { Page } from '../blocks/page.js';
import { Notice } from '../blocks/status.js';
import type { Column } from '../blocks/table.js';
import { Time } from '../blocks/time.js';
import { counted } from '../format/numbers.js';

function Subject({ of: { subject, subjectId, member, data } }: { of: Schemas['AuditEntry'] }) {
  const name = `${subject} ${subjectId}`;
  // A line of a worksheet has no page of its own.
  const { date, instrument } = (data ?? {}) as { date?: string; instrument?: { symbol: string } };
  if (subject === 'expiry-position' && date)
    return (
      <QueryLink to={`/expiries/${date}`} query={{ member, symbol: instrument?.symbol }}>
        {name}
      </QueryLink>
    );
  return (
    <SubjectLink subject={subject} id={subjectId}>
      {name}
    </SubjectLink>
  );
}

const COLUMNS: Column<Schemas['AuditEntry']>[] = [
  { title: 'When', cell: ({ at }) => <Time at={at} /> },
  { title: 'Actor', cell: ({ actor }) => actor },
  {
    title: 'Subject',
    kind: 'prose',
    cell: (entry) => <Subject of={entry} />,
  },
  { title: 'Action', cell: ({ action }) => action },
  { title: 'Member', cell: ({ member }) => member },
  {
    title: 'Why, and details',
    kind: 'prose',
    cell: ({ reason, data }) =>
      data ? (
        <details>
          <summary>{reason ?? 'Details'}</summary>
          <Facts of={factsOf(data)} />
        </details>
      ) : (
        reason
      ),
  },
];

export function AuditPage() {
  const [verification, setVerification] = useState<Schemas['Verification']>();
  return (
    <Page
      title="Audit trail"
      about="Every change, newest first."
      actions={
        <Action
          route="POST /v1/audit/verify"
          label="Verify"
          title="Verify the audit trail?"
          send={(entries) => bodyOf(api.POST('/v1/audit/verify', { body: { head: entries.optional('head') } }))}
          done="The check is complete."
          onDone={setVerification}
        >
          <Text>
            This checks every entry and archived file against its hash. On a large database, prefer the command.
          </Text>
          <TextInput name="head" label="An earlier head" description="One kept outside the database, if you have it." />
        </Action>
      }
    >
      {verification && <Verification of={verification} />}
      <List
        path="/v1/audit"
        label="Entries"
        filters={[
          { name: 'actor', placeholder: 'person:NAME', width: 150 },
          { name: 'subject', placeholder: 'instruction' },
          { name: 'subjectId', width: 90 },
          { name: 'action', placeholder: 'cancelled' },
          MEMBER,
        ]}
        columns={COLUMNS}
        empty="Nothing has happened yet."
      />
    </Page>
  );
}

const Verification = ({ of: { intact, entries, files, head, findings } }: { of: Schemas['Verification'] }) => (
  <Notice tone={intact ? 'good' : 'bad'}>
    <Stack gap={4}>
      <Text>
        <b>{intact ? 'Intact' : 'Not intact'}:</b> {counted(entries, 'entry', 'entries')} and {counted(files, 'file')}{' '}
        checked. The head is {head}
      </Text>
      <Findings findings={findings} />
    </Stack>
  </Notice>
);
