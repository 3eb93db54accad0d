import { useMay } from '../api/session.js';
import type { Schemas } from '../api/types.js';
import { DownloadButton } from '../blocks/buttons.js';
import { Findings } from '../blocks/findings.js';
import { Rows } from '../blocks/list.js';
import { Panel } from '../blocks/page.js';
import { type Column, figureColumn } from '../blocks/table.js';
import { Time } from '../blocks/time.js';
import { counted } from '../format/numbers.js';
import { BookPage } from './book-page.js';

type FirmTable = Schemas['FirmTable'];

const warnings = ({ findings }: FirmTable) =>
  findings.length > 0 && (
    <details>
      <summary>{counted(findings.length, 'warning')}</summary>
      <Findings findings={findings} />
    </details>
  );

function Tables({ of: kind }: { of: 'positions' | 'prices' }) {
  const path = `/v1/${kind}/files` as const;
  const columns: Column<FirmTable>[] = [
    figureColumn('Id', ({ id }) => id),
    { title: 'File', kind: 'prose', cell: ({ name }) => name },
    { title: 'Business date', cell: ({ businessDate }) => businessDate },
    { title: 'Members', kind: 'prose', cell: ({ members }) => members.join(', ') || 'All' },
    figureColumn('Rows', ({ count }) => count),
    { title: 'By', cell: ({ receivedBy }) => receivedBy },
    { title: 'Received', cell: ({ receivedAt }) => <Time at={receivedAt} /> },
    {
      title: 'Actions',
      kind: 'actions',
      cell: ({ id }) => <DownloadButton href={`${path}/${id}/file`}>Download</DownloadButton>,
    },
  ];
  return (
    useMay()(`GET ${path}`) && (
      <Panel title={`Tables of ${kind}`}>
        <Rows
          path={path}
          label={`Files of ${kind}`}
          columns={columns}
          note={warnings}
          empty="None has been handed in."
        />
      </Panel>
    )
  );
}

export const TablesPage = () => (
  <BookPage title="Tables handed in" about="From the console, the API and the inbound folder, newest first.">
    <Tables of="positions" />
    <Tables of="prices" />
  </BookPage>
);
