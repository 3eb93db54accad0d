import { Text } from '@mantine/core';
import { useState } from 'react';
import { api, bodyOf, byId } from '../api/client.js';
import type { Schemas } from '../api/types.js';
import { Action } from '../blocks/action.js';
import { Figures } from '../blocks/facts.js';
import { ReasonInput } from '../blocks/form.js';
import { QueryLink, SubjectLink } from '../blocks/links.js';
import { Panel } from '../blocks/page.js';
import { Notice, Status } from '../blocks/status.js';
import { type Column, LongTable } from '../blocks/table.js';
import { counted, figure } from '../format/numbers.js';
import { inWords } from '../format/words.js';
import { STATUSES } from '../instructions/types.js';

type Cancellation = Schemas['UploadCancellation'];

const LEFT_COLUMNS: Column<Cancellation['left'][number]>[] = [
  { title: 'Id', kind: 'number', cell: ({ id }) => <SubjectLink subject="instruction" id={id} /> },
  { title: 'Status', cell: ({ status }) => <Status of={status} /> },
  { title: 'Reference', kind: 'prose', cell: ({ reference }) => reference },
  { title: 'Batch', cell: ({ batchId }) => <SubjectLink subject="batch" id={batchId} /> },
];

/** How an upload's instructions stand now, and the way to stop them all. */
export function Standing({ upload: { id, name, statuses } }: { upload: Schemas['UploadDetail'] }) {
  const [cancellation, setCancellation] = useState<Cancellation>();
  const present = STATUSES.filter((status) => statuses[status]);
  if (!present.length) return null;
  const figures = present.map((status) => {
    const count = (
      <QueryLink to="/instructions" query={{ uploadId: id, status }}>
        {figure(statuses[status] ?? 0)}
      </QueryLink>
    );
    return [inWords(status), count] as const;
  });
  const cancel = present.some((status) => ['pending-approval', 'queued', 'batched'].includes(status)) && (
    <Action
      route="POST /v1/uploads/{id}/cancel"
      label="Cancel upload"
      title={`Cancel upload ${id}?`}
      danger
      send={(entries) =>
        bodyOf(api.POST('/v1/uploads/{id}/cancel', { ...byId(id), body: { reason: entries.optional('reason') } }))
      }
      done={({ cancelled }) => `${counted(cancelled, 'instruction')} cancelled.`}
      onDone={setCancellation}
    >
      <Text>Every instruction from {name} that has not left is cancelled. You are shown those that had.</Text>
      <ReasonInput required={false} />
    </Action>
  );
  return (
    <Panel title="How its instructions stand now" actions={cancel}>
      <Figures of={Object.fromEntries(figures)} />
      {cancellation && cancellation.left.length > 0 && (
        <>
          <Notice tone="bad">
            {counted(cancellation.left.length, 'instruction')} had left, or may have, and could not be cancelled.
          </Notice>
          <LongTable label="Had left" rows={cancellation.left} columns={LEFT_COLUMNS} />
        </>
      )}
    </Panel>
  );
}
