import { Text } from '@mantine/core';
import { SELDOM } from '../api/cache.js';
import { byId, queries } from '../api/client.js';
import type { Schemas } from '../api/types.js';
import { DownloadButton } from '../blocks/buttons.js';
import { Facts } from '../blocks/facts.js';
import { QueryLink } from '../blocks/links.js';
import { Rows } from '../blocks/list.js';
import { Page, Panel } from '../blocks/page.js';
import { Loaded } from '../blocks/states.js';
import { Status } from '../blocks/status.js';
import { Time } from '../blocks/time.js';
import { usePathId } from '../blocks/use-path-id.js';
import { ExceptionsAbout } from '../exceptions/exceptions-about.js';
import { INSTRUCTION_COLUMNS } from '../instructions/columns.js';
import { Decisions } from '../instructions/decisions.js';
import { STAKE_COLUMN } from '../instructions/stake.js';
import { Standing } from './standing.js';
import { Verdicts } from './verdicts.js';
import { WaitingStakes } from './waiting-stakes.js';

export function UploadPage() {
  const id = usePathId();
  const query = queries.useQuery('get', '/v1/uploads/{id}', byId(id), SELDOM);
  const { data } = query;
  return (
    <Page
      title={`Upload ${id}`}
      badge={data && <Status of={data.status} />}
      actions={
        data && (
          <>
            <DownloadButton href={`/v1/uploads/${id}/file`}>Download</DownloadButton>
            {/\.(csv|xlsx)$/i.test(data.name) && (
              <DownloadButton href={`/v1/uploads/${id}?format=table`}>Download with results</DownloadButton>
            )}
          </>
        )
      }
    >
      <Loaded query={query}>
        {(upload) => (
          <>
            <ExceptionsAbout subject="upload" id={id} />
            <Panel>
              <Facts
                of={{
                  File: upload.name,
                  By: upload.uploadedBy,
                  Uploaded: <Time at={upload.uploadedAt} />,
                  'SHA-256': upload.sha256,
                  Instructions: (
                    <QueryLink to="/instructions" query={{ uploadId: id }}>
                      Where they stand now
                    </QueryLink>
                  ),
                }}
              />
            </Panel>
            <Standing upload={upload} />
            {upload.counts.pendingApproval > 0 && <Waiting upload={upload} />}
            <Panel title="Verdicts when it was uploaded">
              <Verdicts report={upload} />
            </Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Waiting({ upload: { id, name, uploadedBy } }: { upload: Schemas['Upload'] }) {
  const query = { uploadId: id, status: 'pending-approval' };
  const first = queries.useQuery('get', '/v1/instructions', { params: { query: { ...query, limit: 1 } } });
  const decisions = Boolean(first.data?.items.length) && (
    <Decisions subject="upload" id={id} submittedBy={uploadedBy} onBehalfOf={first.data?.items[0]?.onBehalfOf}>
      <Text>
        Everything from {name} that waits for approval goes to OCC with the next batch. Once sent, an exercise or a
        declaration cannot be taken back.
      </Text>
      <WaitingStakes uploadId={id} />
    </Decisions>
  );
  return (
    <Panel title="Waiting for approval" actions={decisions}>
      <Rows
        path="/v1/instructions"
        query={query}
        label="Waiting"
        columns={[...INSTRUCTION_COLUMNS, STAKE_COLUMN]}
        empty="Nothing waits any more."
      />
    </Panel>
  );
}
