import { useSearchParams } from 'react-router';
import { PauseSending } from '../batches/pauses.js';
import { SendNow } from '../batches/send-now.js';
import { LinkButton } from '../blocks/buttons.js';
import { BUSINESS_DATE, MEMBER } from '../blocks/filters.js';
import { List } from '../blocks/list.js';
import { Page } from '../blocks/page.js';
import { INSTRUCTION_COLUMNS } from './columns.js';
import { HeldLate } from './late.js';
import { STATUSES, useTypeNames } from './types.js';

export function InstructionsPage() {
  const [params] = useSearchParams();
  return (
    <Page
      title="Instructions"
      about="Newest first."
      actions={
        <>
          <PauseSending />
          <SendNow />
          <LinkButton to="/instructions/new" route="POST /v1/instructions">
            New instruction
          </LinkButton>
        </>
      }
    >
      <HeldLate member={params.get('member') || undefined} />
      <List
        path="/v1/instructions"
        label="Instructions"
        filters={[
          { name: 'search', placeholder: 'Id, reference or symbol', width: 180 },
          { name: 'status', choices: STATUSES },
          { name: 'type', choices: useTypeNames() },
          BUSINESS_DATE,
          MEMBER,
          { name: 'uploadId', label: 'Upload', linkOnly: true },
          { name: 'batchId', label: 'Batch', linkOnly: true },
        ]}
        columns={INSTRUCTION_COLUMNS}
        empty="No instruction has been submitted yet."
      />
    </Page>
  );
}
