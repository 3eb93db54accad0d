import { Text } from '@mantine/core';
import { api, bodyOf, byId, queries } from '../api/client.js';
import type { Schemas } from '../api/types.js';
import { Action } from '../blocks/action.js';
import { DownloadButton } from '../blocks/buttons.js';
import { Facts } from '../blocks/facts.js';
import { Findings } from '../blocks/findings.js';
import { SubjectLink } from '../blocks/links.js';
import { List } from '../blocks/list.js';
import { Page, Panel, Split } from '../blocks/page.js';
import { Loaded } from '../blocks/states.js';
import { Status } from '../blocks/status.js';
import { type Column, figureColumn, Table } from '../blocks/table.js';
import { Time } from '../blocks/time.js';
import { usePathId } from '../blocks/use-path-id.js';
import { ExceptionsAbout } from '../exceptions/exceptions-about.js';
import { counted, figure } from '../format/numbers.js';
import { inWords } from '../format/words.js';
import { Withdraw, Withdrawn } from './withdrawal.js';

type DdsFile = Schemas['DdsFileDetail'];
type Tally = [type: string, counts: Schemas['DdsCounts']];

const TALLY_COLUMNS: Column<Tally>[] = [
  { title: 'Type', kind: 'prose', cell: ([type]) => inWords(type) },
  ...(['new', 'repeated', 'corrected', 'outdated', 'setAside'] as const).map((outcome) =>
    figureColumn<Tally>(inWords(outcome), ([, counts]) => counts[outcome]),
  ),
];

const MESSAGE_COLUMNS: Column<Schemas['DdsMessage']>[] = [
  { title: 'Id', kind: 'number', cell: ({ id }) => <SubjectLink subject="dds-message" id={id} /> },
  { title: 'Type', cell: ({ type }) => inWords(type) },
  { title: 'Status', cell: ({ status }) => <Status of={status} /> },
  { title: 'Business date', cell: ({ businessDate }) => businessDate },
  { title: 'Members', cell: ({ members }) => members.join(', ') },
  figureColumn('Line', ({ line }) => line),
  { title: 'Findings', kind: 'prose', cell: ({ findings }) => <Findings findings={findings} placed /> },
];

export function DdsFilePage() {
  const id = usePathId();
  const query = queries.useQuery('get', '/v1/dds/files/{id}', byId(id));
  const { data } = query;
  return (
    <Page
      title={`DDS file ${id}`}
      badge={data && <Status of={data.status} />}
      actions={
        data && (
          <>
            <DownloadButton href={`/v1/dds/files/${id}/file`}>Download</DownloadButton>
            {['stored', 'quarantined'].includes(data.status) && data.kind !== 'fills' && (
              <Withdraw id={id} name={data.name} />
            )}
            {(['quarantined', 'withdrawn'].includes(data.status) ||
              data.counts.setAside > 0 ||
              'other' in data.counts.byType) && <Reprocess id={id} />}
          </>
        )
      }
    >
      <Loaded query={query}>{(file) => <Contents file={file} />}</Loaded>
    </Page>
  );
}

const Contents = ({ file }: { file: DdsFile }) => (
  <>
    <ExceptionsAbout subject="dds-file" id={file.id} />
    {file.withdrawal && <Withdrawn of={file.withdrawal} reason={file.reason} />}
    <Split
      main={
        <Panel title="What it held">
          <Table
            label="Counts"
            rows={Object.entries(file.counts.byType)}
            columns={TALLY_COLUMNS}
            empty="No message was read."
          />
          <Findings findings={file.findings} />
        </Panel>
      }
      aside={
        <Panel title="File">
          <Facts
            of={{
              Name: file.name,
              'Passed over': Object.entries(file.passedOver ?? {})
                .map(([reason, count]) => `${inWords(reason)}: ${figure(count)}`)
                .join(', '),
              'Quarantined because': file.status === 'quarantined' && file.reason,
              'Business dates': file.businessDates.join(', '),
              Size: counted(file.size, 'byte'),
              Source: `${inWords(file.source)} by ${file.receivedBy}`,
              Received: <Time at={file.receivedAt} />,
              'SHA-256': file.sha256,
            }}
          />
        </Panel>
      }
    />
    <List
      path="/v1/dds/messages"
      query={{ fileId: file.id }}
      title="Messages"
      label="Messages in the file"
      filters={[
        { name: 'status', choices: ['current', 'superseded', 'set-aside', 'withdrawn'] },
        { name: 'symbol' },
        { name: 'cusip' },
      ]}
      columns={MESSAGE_COLUMNS}
      empty="No message is stored from this file."
    />
  </>
);

const Reprocess = ({ id }: { id: string }) => (
  <Action
    route="POST /v1/dds/files/{id}/reprocess"
    label="Process again"
    title={`Process DDS file ${id} again?`}
    primary
    send={() => bodyOf(api.POST('/v1/dds/files/{id}/reprocess', byId(id)))}
    done={({ status }) => `The file is ${status}.`}
  >
    <Text>The same bytes are read again, and a withdrawn file counts once more. No message is stored twice.</Text>
  </Action>
);
