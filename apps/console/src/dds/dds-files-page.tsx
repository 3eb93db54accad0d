import { Checkbox, Text } from '@mantine/core';
import { api, bodyOf } from '../api/client.js';
import type { Schemas } from '../api/types.js';
import { Action } from '../blocks/action.js';
import { BUSINESS_DATE } from '../blocks/filters.js';
import { HandIn } from '../blocks/hand-in.js';
import { SubjectLink } from '../blocks/links.js';
import { List } from '../blocks/list.js';
import { Page } from '../blocks/page.js';
import { Status } from '../blocks/status.js';
import { type Column, figureColumn } from '../blocks/table.js';
import { Time } from '../blocks/time.js';
import { counted } from '../format/numbers.js';
import { inWords } from '../format/words.js';
import { fileReceipt } from './file-receipt.js';
import { LastPull } from './last-pull.js';

const COLUMNS: Column<Schemas['DdsFile']>[] = [
  {
    title: 'File',
    kind: 'prose',
    cell: ({ id, name }) => (
      <SubjectLink subject="dds-file" id={id}>
        {name}
      </SubjectLink>
    ),
  },
  { title: 'Status', cell: ({ status }) => <Status of={status} /> },
  { title: 'Kind', cell: ({ kind }) => inWords(kind) },
  { title: 'Business dates', kind: 'prose', cell: ({ businessDates }) => businessDates.join(', ') },
  figureColumn('Messages', ({ counts }) => counts.total),
  figureColumn('New', ({ counts }) => counts.new),
  figureColumn('Set aside', ({ counts }) => counts.setAside),
  { title: 'Source', cell: ({ source }) => inWords(source) },
  { title: 'Received', cell: ({ receivedAt }) => <Time at={receivedAt} /> },
];

export const DdsFilesPage = () => (
  <Page
    title="DDS files"
    about={
      <>
        What came from OCC, newest first. <LastPull />
      </>
    }
    actions={
      <>
        <HandIn
          path="/v1/dds/files"
          query={{}}
          label="Hand in a file"
          takes="Drop a file from OCC here: plain, gzipped or zipped."
          receipt={fileReceipt}
        />
        <PullNow />
      </>
    }
  >
    <List
      path="/v1/dds/files"
      label="DDS files"
      filters={[
        { name: 'status', choices: ['received', 'stored', 'quarantined', 'withdrawn'] },
        { name: 'kind', choices: ['dds', 'fills', 'series'] },
        BUSINESS_DATE,
        { name: 'name', label: 'File name', width: 220 },
      ]}
      columns={COLUMNS}
      empty="No file has come from OCC yet."
    />
  </Page>
);

function outcomeOf({ files }: Schemas['DdsPull']): string {
  const outcomes = [...new Set(files.map(({ outcome }) => outcome))];
  const counts = outcomes.map(
    (outcome) => `${counted(files.filter((file) => file.outcome === outcome).length, 'file')} ${outcome}`,
  );
  return `${counts.join(', ') || 'Nothing new was there'}.`;
}

const PullNow = () => (
  <Action
    route="POST /v1/dds/pulls"
    label="Pull now"
    title="Pull from OCC now?"
    primary
    send={(entries) =>
      bodyOf(api.POST('/v1/dds/pulls', { params: { query: { force: String(entries.checked('force')) } } }))
    }
    done={outcomeOf}
  >
    <Text>This takes whatever is new, without waiting for the schedule. No file is stored twice.</Text>
    <Checkbox name="force" label="Also fetch files whose size and time are unchanged" />
  </Action>
);
