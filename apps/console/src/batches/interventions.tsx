import { Checkbox, Radio, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { api, byId } from '../api/client.js';
import type { Schemas } from '../api/types.js';
import { Action } from '../blocks/action.js';
import { type Entries, ReasonInput } from '../blocks/form.js';
import { Notice } from '../blocks/status.js';
import { counted } from '../format/numbers.js';

type Props = { batch: Schemas['Batch'] };

const because = (entries: Entries) => ({ reason: entries.text('reason') });

export function Interventions({ batch }: Props) {
  const is = (...statuses: Props['batch']['status'][]) => statuses.includes(batch.status);
  return (
    <>
      {is('pending', 'held') && <Abandon batch={batch} />}
      {is('pending', 'renaming') && <Hold batch={batch} />}
      {is('pending', 'renaming', 'held') && <Retry batch={batch} />}
      {is('unconfirmed') && <Settle batch={batch} />}
    </>
  );
}

const Retry = ({ batch: { id, heldFor, businessDate, instructionCount } }: Props) => (
  <Action
    route="POST /v1/batches/{id}/retry"
    label="Retry"
    title={`Send batch ${id} now?`}
    primary
    send={(entries) => api.POST('/v1/batches/{id}/retry', { ...byId(id), body: because(entries) })}
    done="Delivery is being tried."
  >
    <Text>This sends {counted(instructionCount, 'instruction')} to OCC.</Text>
    {heldFor === 'date-passed' && <Notice tone="attention">Its business date, {businessDate}, has passed.</Notice>}
    {heldFor === 'name-taken' && (
      <Notice tone="attention">
        A file of its name was there already. First check that OCC does not have these instructions.
      </Notice>
    )}
    <ReasonInput />
  </Action>
);

const Hold = ({ batch: { id, status } }: Props) => (
  <Action
    route="POST /v1/batches/{id}/hold"
    label="Hold"
    title={`Stop trying to deliver batch ${id}?`}
    send={(entries) => api.POST('/v1/batches/{id}/hold', { ...byId(id), body: because(entries) })}
    done="Delivery is stopped."
  >
    <Text>
      {status === 'renaming'
        ? 'It may have arrived already, so it becomes unconfirmed.'
        : 'It waits until someone retries or abandons it.'}{' '}
      The member's later batches of that date wait behind it.
    </Text>
    <ReasonInput />
  </Action>
);

const Abandon = ({ batch: { id, instructionCount } }: Props) => (
  <Action
    route="POST /v1/batches/{id}/abandon"
    label="Abandon"
    title={`Abandon batch ${id}?`}
    danger
    send={(entries) =>
      api.POST('/v1/batches/{id}/abandon', {
        ...byId(id),
        body: { ...because(entries), requeue: entries.checked('requeue') },
      })
    }
    done="The batch is abandoned."
  >
    <Text>The file is never sent, which cancels {counted(instructionCount, 'instruction')}.</Text>
    <Checkbox name="requeue" label="Put them back in the queue instead" />
    <ReasonInput />
  </Action>
);

function settlementOf(entries: Entries) {
  const outcome = entries.choice<'sent' | 'not-sent'>('outcome');
  if (outcome === 'sent') return { ...because(entries), outcome };
  return { ...because(entries), outcome, resend: entries.checked('resend'), force: entries.checked('force') };
}

const Settle = ({ batch: { id, fileName } }: Props) => (
  <Action
    route="POST /v1/batches/{id}/settle"
    label="Settle"
    title={`Does OCC have ${fileName}?`}
    primary
    send={(entries) => api.POST('/v1/batches/{id}/settle', { ...byId(id), body: settlementOf(entries) })}
    done="The batch is settled."
  >
    <Outcome />
    <ReasonInput />
  </Action>
);

function Outcome() {
  const [outcome, setOutcome] = useState<string>();
  return (
    <>
      <Radio.Group<string> name="outcome" label="Ask OCC, and do not guess" onChange={setOutcome}>
        <Stack gap="xs" mt="xs">
          <Radio value="sent" label="OCC has the file" required />
          <Radio value="not-sent" label="OCC does not have the file" required />
        </Stack>
      </Radio.Group>
      {outcome === 'not-sent' && (
        <>
          <Notice tone="attention">If OCC has it after all, sending it again does everything in it twice.</Notice>
          <Checkbox name="resend" label="Send it again now, rather than hold it" defaultChecked />
          <Checkbox name="force" label="Go on even if the last upload cannot be made harmless" />
        </>
      )}
    </>
  );
}
