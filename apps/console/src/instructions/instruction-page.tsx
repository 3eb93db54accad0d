import { Text } from '@mantine/core';
import { RecordOutcome } from '../acknowledgements/record-outcome.js';
import { api, byId, queries } from '../api/client.js';
import { useIsApprover } from '../api/session.js';
import type { Schemas } from '../api/types.js';
import { Action } from '../blocks/action.js';
import { LinkButton } from '../blocks/buttons.js';
import { Facts, factsOf } from '../blocks/facts.js';
import { Findings } from '../blocks/findings.js';
import { ReasonInput } from '../blocks/form.js';
import { SubjectLink } from '../blocks/links.js';
import { Page, Panel, Split } from '../blocks/page.js';
import { Loaded } from '../blocks/states.js';
import { Notice, Status } from '../blocks/status.js';
import { Time } from '../blocks/time.js';
import { Timeline } from '../blocks/timeline.js';
import { usePathId } from '../blocks/use-path-id.js';
import { Xml } from '../blocks/xml.js';
import { ExceptionsAbout } from '../exceptions/exceptions-about.js';
import { inWords } from '../format/words.js';
import { Unchecked } from './checked-against.js';
import { Decisions } from './decisions.js';
import { SendLate } from './late.js';
import { StakeNotice } from './stake.js';
import { shownStatus } from './types.js';

type Detail = Schemas['InstructionDetail'];

export function InstructionPage() {
  const id = usePathId();
  const query = queries.useQuery('get', '/v1/instructions/{id}', byId(id));
  const { data } = query;
  return (
    <Page
      title={`Instruction ${id}`}
      badge={data && <Status of={shownStatus(data)} />}
      actions={data && <Actions of={data} />}
    >
      <Loaded query={query}>{(detail) => <Story of={detail} />}</Loaded>
    </Page>
  );
}

function Actions({ of: detail }: { of: Detail }) {
  const { id, status, presumed, summary, submittedBy, onBehalfOf, findings } = detail;
  const lastMove = detail.timeline.findLast(({ action }) => action === status);
  const isOccsWord = status === 'accepted' ? !presumed : status === 'rejected' && Boolean(lastMove?.answer);
  const mayRecord = useIsApprover() || !isOccsWord;
  const isAtOcc = ['sent', 'pending-contra', 'accepted', 'rejected'].includes(status);
  return (
    <>
      {isAtOcc && !mayRecord && <Text c="dimmed">Only an approver can change its outcome.</Text>}
      {isAtOcc && mayRecord && (
        <RecordOutcome subject="instruction" id={id}>
          It is now {presumed ? 'presumed accepted' : status}. This changes only its status here.
          {presumed && ' Only an approver may undo the acceptance.'}
        </RecordOutcome>
      )}
      {status === 'rejected' && <Repair id={id} />}
      {(status === 'queued' || status === 'pending-approval') && (
        <Action
          route="POST /v1/instructions/{id}/cancel"
          label="Cancel instruction"
          title={`Cancel instruction ${id}?`}
          danger
          send={(entries) =>
            api.POST('/v1/instructions/{id}/cancel', { ...byId(id), body: { reason: entries.optional('reason') } })
          }
          done={`Instruction ${id} is cancelled.`}
        >
          <Text>It will not be sent to OCC.</Text>
          <ReasonInput required={false} />
        </Action>
      )}
      {status === 'cancelled' && !detail.replacedBy && (
        <LinkButton to={`/instructions/${id}/correction`} route="POST /v1/instructions">
          Submit a correction
        </LinkButton>
      )}
      {shownStatus(detail) === 'held-late' && <SendLate of={detail} />}
      {shownStatus(detail) === 'pending-approval' && (
        <Decisions
          subject="instruction"
          id={id}
          submittedBy={submittedBy}
          onBehalfOf={onBehalfOf}
          isOfRequest={Boolean(detail.requestId) && !detail.repairOf}
        >
          <Notice tone="attention">{summary}</Notice>
          <StakeNotice of={detail} />
          <Unchecked of={detail} />
          <Findings findings={findings} />
        </Decisions>
      )}
    </>
  );
}

function Repair({ id }: { id: string }) {
  const { data } = queries.useQuery('get', '/v1/rejects/{id}', byId(id));
  return (
    data?.status === 'open' && (
      <LinkButton to={`/rejects/${id}`} route="POST /v1/rejects/{id}/repair">
        Repair
      </LinkButton>
    )
  );
}

function Answers({ steps }: { steps: Detail['timeline'] }) {
  const answers = [...new Set(steps.flatMap(({ answer }) => answer ?? []))];
  return (
    answers.length > 0 && (
      <Panel title={answers.length > 1 ? "OCC's answers, oldest first" : "OCC's answer"}>
        {answers.map((answer) => (
          <Xml key={answer}>{answer}</Xml>
        ))}
      </Panel>
    )
  );
}

function Story({ of: detail }: { of: Detail }) {
  const { type, ...fields } = detail.instruction;
  return (
    <>
      <ExceptionsAbout subject="instruction" id={detail.id} />
      {detail.status === 'rejected' && <Notice tone="bad">It was rejected: {detail.statusReason}</Notice>}
      {detail.presumed && <Notice tone="waiting">It is presumed accepted: no answer from OCC says so.</Notice>}
      <Split
        main={
          <>
            <Panel title={inWords(type)}>
              <Text size="lg">{detail.summary}</Text>
              <StakeNotice of={detail} />
              <Unchecked of={detail} />
              <Findings findings={detail.findings} />
            </Panel>
            <Timeline steps={detail.timeline} />
            <Panel title="Our FIXML">
              <Xml>{detail.fixml}</Xml>
            </Panel>
            <Answers steps={detail.timeline} />
          </>
        }
        aside={
          <>
            <Panel title="Record">
              <Facts
                of={{
                  'Submitted by': detail.submittedBy,
                  'On behalf of': detail.onBehalfOf,
                  Submitted: <Time at={detail.submittedAt} />,
                  'Sent late because': detail.lateReason,
                  'Repair of': detail.repairOf && <SubjectLink subject="instruction" id={detail.repairOf} />,
                  'Repaired by': detail.repairedBy && <SubjectLink subject="instruction" id={detail.repairedBy} />,
                  'Correction of': detail.replaces && <SubjectLink subject="instruction" id={detail.replaces} />,
                  'Corrected by': detail.replacedBy && <SubjectLink subject="instruction" id={detail.replacedBy} />,
                  Upload: detail.uploadId && <SubjectLink subject="upload" id={detail.uploadId} />,
                  Batch: detail.batchId && <SubjectLink subject="batch" id={detail.batchId} />,
                  'Line in the batch': detail.batchLine,
                }}
              />
            </Panel>
            <Panel title="Fields">
              <Facts of={factsOf(fields)} />
            </Panel>
          </>
        }
      />
    </>
  );
}
