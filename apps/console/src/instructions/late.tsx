import { Text, TextInput } from '@mantine/core';
import { api, bodyOf, byId, queries } from '../api/client.js';
import type { Schemas } from '../api/types.js';
import { Action } from '../blocks/action.js';
import { LATE_REASON, ReasonInput } from '../blocks/form.js';
import { Panel } from '../blocks/page.js';
import { Notice } from '../blocks/status.js';
import { counted } from '../format/numbers.js';
import { StakeNotice } from './stake.js';

const SHOWN = 5;

const LateReasonInput = () => (
  <>
    <Text>Ask OCC first whether it will still take it. It charges for a late exercise notice.</Text>
    <TextInput {...LATE_REASON} description="It goes on record." required data-autofocus />
  </>
);

/** It has had any approval that it needed, so an approver may release one that they submitted. */
export const SendLate = ({ of: { id, summary, ...staked } }: { of: Schemas['InstructionDetail'] }) => (
  <Action
    route="POST /v1/instructions/{id}/approve"
    label="Send late"
    title={`Send instruction ${id} after its cut-off?`}
    primary
    send={(entries) =>
      api.POST('/v1/instructions/{id}/approve', { ...byId(id), body: { lateReason: entries.text('lateReason') } })
    }
    done="It is queued for OCC."
  >
    <Notice tone="attention">{summary}</Notice>
    <StakeNotice of={staked} />
    <LateReasonInput />
  </Action>
);

/** All that are held for having missed their cut-off, or all of one member's. */
export function HeldLate({ member }: { member?: string }) {
  const { data } = queries.useQuery('get', '/v1/exceptions', {
    params: { query: { kind: 'instruction-late', member } },
  });
  if (!data?.items.length) return null;
  const which = `every instruction${member ? ` of member ${member}` : ''} that missed its cut-off`;
  const actions = (
    <>
      <Action
        route="POST /v1/late-instructions/decline"
        label="Cancel all late"
        title={`Cancel ${which}?`}
        danger
        send={(entries) =>
          bodyOf(api.POST('/v1/late-instructions/decline', { body: { member, reason: entries.text('reason') } }))
        }
        done={({ count }) => `${counted(count, 'instruction')} cancelled.`}
      >
        <Text>They are never sent, whatever the other filters show.</Text>
        <ReasonInput />
      </Action>
      <Action
        route="POST /v1/late-instructions/approve"
        label="Send all late"
        title={`Send ${which}?`}
        send={(entries) =>
          bodyOf(
            api.POST('/v1/late-instructions/approve', { body: { member, lateReason: entries.text('lateReason') } }),
          )
        }
        done={({ count }) => `${counted(count, 'instruction')} queued for OCC.`}
      >
        <Notice tone="attention">
          It takes all of them, whatever the other filters show. First cancel any that was keyed in at OCC.
        </Notice>
        <LateReasonInput />
      </Action>
    </>
  );
  return (
    <Panel title="Missed their cut-off" actions={actions}>
      {data.items.slice(0, SHOWN).map(({ id, message }) => (
        <Text key={id}>{message}</Text>
      ))}
      {data.items.length > SHOWN && <Text c="dimmed">There are more. Each is marked as held late in the list.</Text>}
    </Panel>
  );
}
