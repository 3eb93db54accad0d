import { RecordOutcome } from '../acknowledgements/record-outcome.js';
import { byId, queries } from '../api/client.js';
import { DownloadButton } from '../blocks/buttons.js';
import { Facts } from '../blocks/facts.js';
import { SubjectLink } from '../blocks/links.js';
import { List } from '../blocks/list.js';
import { Page, Panel, Split } from '../blocks/page.js';
import { Loaded } from '../blocks/states.js';
import { Time } from '../blocks/time.js';
import { Timeline } from '../blocks/timeline.js';
import { usePathId } from '../blocks/use-path-id.js';
import { ExceptionsAbout } from '../exceptions/exceptions-about.js';
import { counted } from '../format/numbers.js';
import { INSTRUCTION_COLUMNS } from '../instructions/columns.js';
import { STATUSES } from '../instructions/types.js';
import { BatchStatus } from './batches-page.js';
import { Interventions } from './interventions.js';

function Unanswered({ batchId }: { batchId: string }) {
  const { data } = queries.useQuery('get', '/v1/instructions', {
    params: { query: { batchId, status: 'sent', limit: 1 } },
  });
  return (
    Boolean(data?.items.length) && (
      <RecordOutcome subject="batch" id={batchId}>
        This changes the status of every instruction in it that is sent and has had no answer.
      </RecordOutcome>
    )
  );
}

export function BatchPage() {
  const id = usePathId();
  const query = queries.useQuery('get', '/v1/batches/{id}', byId(id));
  const { data } = query;
  return (
    <Page
      title={`Batch ${id}`}
      badge={data && <BatchStatus of={data.status} />}
      actions={
        data && (
          <>
            <DownloadButton href={`/v1/batches/${id}/file`}>Download</DownloadButton>
            {data.sealedSha256 && (
              <DownloadButton href={`/v1/batches/${id}/file?sealed=true`}>Download as sealed</DownloadButton>
            )}
            <Interventions batch={data} />
            {data.status === 'sent' && <Unanswered batchId={id} />}
          </>
        )
      }
    >
      <Loaded query={query}>
        {(batch) => (
          <>
            <ExceptionsAbout subject="batch" id={id} />
            <Split
              main={<Timeline steps={batch.timeline} />}
              aside={
                <Panel title="File">
                  <Facts
                    of={{
                      Name: batch.fileName,
                      Note: batch.statusReason,
                      'Waits for batch': batch.waitingFor && <SubjectLink subject="batch" id={batch.waitingFor} />,
                      'In place of batch': batch.inPlaceOf && <SubjectLink subject="batch" id={batch.inPlaceOf} />,
                      Member: batch.member,
                      'Business date': batch.businessDate,
                      Size: `${counted(batch.instructionCount, 'instruction')}, ${counted(batch.size, 'byte')}`,
                      Attempts: batch.attempts,
                      'Next attempt': batch.nextAttemptAt && <Time at={batch.nextAttemptAt} />,
                      Destination: batch.location,
                      'SHA-256': batch.sha256,
                      'SHA-256 as sealed': batch.sealedSha256,
                    }}
                  />
                </Panel>
              }
            />
            <List
              path="/v1/instructions"
              query={{ batchId: id }}
              title="Instructions"
              label="Instructions in the batch"
              filters={[{ name: 'status', choices: STATUSES }]}
              columns={INSTRUCTION_COLUMNS}
              empty="Its instructions went back to the queue."
            />
          </>
        )}
      </Loaded>
    </Page>
  );
}
