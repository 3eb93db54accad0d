import { Text, TextInput } from '@mantine/core';
import { api, bodyOf, byId } from '../api/client.js';
import { Action } from '../blocks/action.js';
import { ReasonInput } from '../blocks/form.js';
import { Notice } from '../blocks/status.js';
import { counted } from '../format/numbers.js';
import type { Answer } from './answer.js';

/** To a candidate or, with no `instructionId`, to whichever instruction the operator names. */
export const Match = ({ answer: { id, meaning }, instructionId }: { answer: Answer; instructionId?: string }) => (
  <Action
    route="POST /v1/acknowledgements/{id}/match"
    label={instructionId ? 'Match' : 'Match by id'}
    title={`Does answer ${id} belong to ${instructionId ? `instruction ${instructionId}` : 'one of our instructions'}?`}
    confirm="Match"
    send={(entries) => {
      const body = {
        instructionId: instructionId ?? entries.text('instructionId'),
        reason: entries.optional('reason'),
      };
      return api.POST('/v1/acknowledgements/{id}/match', { ...byId(id), body });
    }}
    done={`Answer ${id} is matched.`}
  >
    <Text>
      The instruction takes what the answer says, which is <b>{meaning}</b>. Look it up at OCC, and do not guess.
      Overruling an earlier answer takes an approver.
    </Text>
    {!instructionId && (
      <TextInput name="instructionId" label="Instruction id" required pattern="\s*\d+\s*" data-autofocus />
    )}
    <ReasonInput required={false} />
  </Action>
);

const KEYED_IN = 'If it was keyed in at OCC directly, first cancel any instruction here that would repeat it.';

export const DismissAnswer = ({ answer: { id } }: { answer: Answer }) => (
  <Action
    route="POST /v1/acknowledgements/{id}/dismiss"
    label="Dismiss"
    title={`Dismiss answer ${id}?`}
    send={(entries) =>
      api.POST('/v1/acknowledgements/{id}/dismiss', { ...byId(id), body: { reason: entries.text('reason') } })
    }
    done={`Answer ${id} is dismissed.`}
  >
    <Text>It is kept, but applied to no instruction.</Text>
    <Notice tone="attention">{KEYED_IN}</Notice>
    <ReasonInput />
  </Action>
);

export const DismissFile = ({ fileId }: { fileId: string }) => (
  <Action
    route="POST /v1/acknowledgements/dismiss"
    label="Dismiss the file's unmatched"
    title={`Dismiss every unmatched answer of DDS file ${fileId}?`}
    confirm="Dismiss them"
    send={(entries) =>
      bodyOf(api.POST('/v1/acknowledgements/dismiss', { body: { fileId, reason: entries.text('reason') } }))
    }
    done={({ count }) => `${counted(count, 'answer')} dismissed.`}
  >
    <Text>It takes all of them, whatever the other filters show. Ambiguous and conflicting ones stay.</Text>
    <Notice tone="attention">{KEYED_IN}</Notice>
    <ReasonInput />
  </Action>
);
