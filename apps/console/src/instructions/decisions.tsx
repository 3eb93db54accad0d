import { Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId } from '../api/client.js';
import { useMe } from '../api/session.js';
import { Action } from '../blocks/action.js';
import { LATE_REASON, ReasonInput } from '../blocks/form.js';

interface Props {
  subject: 'instruction' | 'upload';
  id: string;
  submittedBy: string;
  onBehalfOf?: string | null;
  /** Other allocations are decided with it. */
  isOfRequest?: boolean;
  /** What approving it sets going. */
  children: ReactNode;
}

/** The second pair of eyes, on one instruction or on all that wait from an upload. */
export function Decisions({ subject, id, submittedBy, onBehalfOf, isOfRequest, children }: Props) {
  if ([submittedBy, onBehalfOf].includes(useMe().name)) return <Text c="dimmed">Someone else must approve it.</Text>;
  const request = isOfRequest && (
    <Text fw={600}>This decides its whole request: every allocation that was submitted with it, and still waits.</Text>
  );
  return (
    <>
      <Action
        route={`POST /v1/${subject}s/{id}/decline`}
        label="Decline"
        title={`Decline ${subject} ${id}?`}
        danger
        send={(entries) =>
          api.POST(`/v1/${subject}s/{id}/decline`, { ...byId(id), body: { reason: entries.text('reason') } })
        }
        done="Declined."
      >
        <Text>What waits for approval is cancelled, and never sent.</Text>
        {request}
        <ReasonInput />
      </Action>
      <Action
        route={`POST /v1/${subject}s/{id}/approve`}
        label="Approve"
        title={`Approve ${subject} ${id}?`}
        primary
        send={(entries) => {
          const body = { reason: entries.optional('reason'), lateReason: entries.optional('lateReason') };
          return api.POST(`/v1/${subject}s/{id}/approve`, { ...byId(id), body });
        }}
        done="Approved, and queued for OCC."
      >
        {children}
        {request}
        <ReasonInput required={false} />
        <TextInput {...LATE_REASON} />
      </Action>
    </>
  );
}
