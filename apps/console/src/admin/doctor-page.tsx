import { Button, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { api, bodyOf } from '../api/client.js';
import type { Schemas } from '../api/types.js';
import { Page } from '../blocks/page.js';
import { Empty, Failure } from '../blocks/states.js';
import { Notice, Status } from '../blocks/status.js';
import { type Column, Table } from '../blocks/table.js';
import { counted } from '../format/numbers.js';

const COLUMNS: Column<Schemas['DoctorCheck']>[] = [
  { title: 'Check', cell: ({ name }) => name },
  {
    title: 'Result',
    cell: ({ status }) => (status === 'ok' ? <Status of="fine" tone="good" /> : <Status of={status} />),
  },
  { title: 'Found', kind: 'prose', cell: ({ detail }) => detail },
  { title: 'How to mend it', kind: 'prose', cell: ({ advice }) => advice && <Text fw={600}>{advice}</Text> },
];

/** Only on request, since each run logs in at OCC. */
export function DoctorPage() {
  const { mutate, data, error, isPending } = useMutation({ mutationFn: () => bodyOf(api.POST('/v1/doctor')) });
  return (
    <Page
      title="Doctor"
      about="Tries the database, both connections, sign-in and the settings from the node that answers. It sends no file."
      actions={
        <Button loading={isPending} onClick={() => mutate()}>
          Run the checks
        </Button>
      }
    >
      <Failure error={error} />
      {data ? <Report of={data} /> : <Empty>{isPending ? 'Checking…' : 'The checks have not been run.'}</Empty>}
    </Page>
  );
}

function Report({ of: { ok, checks } }: { of: Schemas['DoctorReport'] }) {
  const count = (of: string) => checks.filter(({ status }) => status === of).length;
  return (
    <>
      <Notice tone={!ok ? 'bad' : count('warning') ? 'attention' : 'good'}>
        {counted(count('error'), 'error')} and {counted(count('warning'), 'warning')}.
      </Notice>
      <Table label="Checks" rows={checks} columns={COLUMNS} />
    </>
  );
}
