import type { Schemas } from '../api/types.js';
import { BUSINESS_DATE, MEMBER } from '../blocks/filters.js';
import { SubjectLink } from '../blocks/links.js';
import { List } from '../blocks/list.js';
import { Page } from '../blocks/page.js';
import { Status } from '../blocks/status.js';
import { type Column, figureColumn } from '../blocks/table.js';
import { Time } from '../blocks/time.js';
import { PauseSending } from './pauses.js';
import { SendNow } from './send-now.js';

type Batch = Schemas['Batch'];

const STATUSES: Batch['status'][] = ['pending', 'renaming', 'sent', 'unconfirmed', 'held', 'abandoned'];

/** For a batch, unlike an instruction, `sent` is the end. */
export const BatchStatus = ({ of }: { of: Batch['status'] }) => (
  <Status of={of} tone={of === 'sent' ? 'good' : undefined} />
);

const COLUMNS: Column<Batch>[] = [
  {
    title: 'File',
    cell: ({ id, fileName }) => (
      <SubjectLink subject="batch" id={id}>
        {fileName}
      </SubjectLink>
    ),
  },
  { title: 'Status', cell: ({ status }) => <BatchStatus of={status} /> },
  { title: 'Member', cell: ({ member }) => member },
  { title: 'Business date', cell: ({ businessDate }) => businessDate },
  figureColumn('Instructions', ({ instructionCount }) => instructionCount),
  figureColumn('Attempts', ({ attempts }) => attempts),
  { title: 'Sent', cell: ({ sentAt }) => <Time at={sentAt} /> },
  { title: 'Note', kind: 'prose', cell: ({ statusReason }) => statusReason },
];

export const BatchesPage = () => (
  <Page
    title="Batches"
    about="The files that go to OCC, newest first."
    actions={
      <>
        <PauseSending />
        <SendNow />
      </>
    }
  >
    <List
      path="/v1/batches"
      label="Batches"
      filters={[{ name: 'status', choices: STATUSES }, BUSINESS_DATE, MEMBER, { name: 'fileName', width: 220 }]}
      columns={COLUMNS}
      empty="No batch has been made yet."
    />
  </Page>
);
