import { Text } from '@mantine/core';
import { api, byId } from '../api/client.js';
import { useIsApprover } from '../api/session.js';
import type { Schemas } from '../api/types.js';
import { Action } from '../blocks/action.js';
import { ReasonInput } from '../blocks/form.js';

export function Dismiss({ exception }: { exception: Schemas['Exception'] }) {
  const { id, message, status, dismissible, urgency } = exception;
  const isAllowed = useIsApprover() || urgency !== 'critical';
  if (status !== 'open' || !dismissible || !isAllowed) return null;
  return (
    <Action
      route="POST /v1/exceptions/{id}/dismiss"
      label="Dismiss"
      title="Dismiss this as needing no action?"
      send={(entries) =>
        api.POST('/v1/exceptions/{id}/dismiss', { ...byId(id), body: { reason: entries.text('reason') } })
      }
      done="The exception is dismissed."
    >
      <Text>{message}</Text>
      <ReasonInput />
    </Action>
  );
}
