import { Text } from '@mantine/core';
import { byId, queries } from '../api/client.js';
import { useIsApprover } from '../api/session.js';
import type { Schemas } from '../api/types.js';
import { Facts, factsOf } from '../blocks/facts.js';
import { SubjectLink } from '../blocks/links.js';
import { Page, Panel, Split } from '../blocks/page.js';
import { Loaded } from '../blocks/states.js';
import { Notice, Status } from '../blocks/status.js';
import { Table } from '../blocks/table.js';
import { Time } from '../blocks/time.js';
import { usePathId } from '../blocks/use-path-id.js';
import { Xml } from '../blocks/xml.js';
import { MessageLink } from '../dds/raw-message.js';
import { inWords } from '../format/words.js';
import { INSTRUCTION_COLUMNS } from '../instructions/columns.js';
import { OPEN } from './answer.js';
import { DismissAnswer, Match } from './decisions.js';

type Props = { answer: Schemas['AcknowledgementDetail'] };

export function AcknowledgementPage() {
  const id = usePathId();
  const query = queries.useQuery('get', '/v1/acknowledgements/{id}', byId(id));
  const { data } = query;
  const isOpen = data !== undefined && OPEN.includes(data.status);
  const mayDismiss = useIsApprover() || data?.status !== 'conflicting';
  return (
    <Page
      title={`Answer ${id}`}
      badge={data && <Status of={data.status} />}
      actions={
        isOpen &&
        (mayDismiss ? <DismissAnswer answer={data} /> : <Text c="dimmed">Only an approver can dismiss it.</Text>)
      }
    >
      <Loaded query={query}>
        {(answer) => (
          <>
            {answer.explanation && <Notice tone={isOpen ? 'attention' : 'quiet'}>{answer.explanation}</Notice>}
            {isOpen && <Candidates answer={answer} />}
            <Contents answer={answer} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

const Candidates = ({ answer }: Props) => (
  <Panel title="Instructions that it may answer" actions={<Match answer={answer} />}>
    <Table
      label="Candidates"
      rows={answer.candidates}
      columns={[
        ...INSTRUCTION_COLUMNS,
        { title: 'Actions', kind: 'actions', cell: ({ id }) => <Match answer={answer} instructionId={id} /> },
      ]}
      empty="None is like it."
    />
  </Panel>
);

const Contents = ({ answer }: Props) => (
  <Split
    main={
      <>
        <Panel title="Record">
          <Facts
            of={{
              'OCC says': <b>{inWords(answer.meaning)}</b>,
              Instruction: answer.instructionId && <SubjectLink subject="instruction" id={answer.instructionId} />,
              Member: answer.member && `${answer.member}, as ${answer.side}`,
              Received: <Time at={answer.receivedAt} />,
              'DDS file': <SubjectLink subject="dds-file" id={answer.fileId} />,
              'Decided by': answer.decidedBy,
              Because: answer.decisionReason,
            }}
          />
        </Panel>
        <Panel title="As OCC sent it" actions={<MessageLink id={answer.messageId} />}>
          <Xml>{answer.raw}</Xml>
        </Panel>
      </>
    }
    aside={
      <Panel title="As it was read">
        <Facts of={factsOf(answer.record)} />
      </Panel>
    }
  />
);
