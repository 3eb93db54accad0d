import { Group, Stack, Text, TextInput } from '@mantine/core';
import { api, bodyOf, queries } from '../api/client.js';
import { useMay, useMe } from '../api/session.js';
import type { Schemas } from '../api/types.js';
import { Action } from '../blocks/action.js';
import { ReasonInput } from '../blocks/form.js';
import { SubjectLink } from '../blocks/links.js';
import { Notice } from '../blocks/status.js';
import { Time } from '../blocks/time.js';

type Pause = Schemas['Sending']['pauses'][number];

const whose = (member: string | null) => (member ? `member ${member}` : 'every member');

export function PauseSending() {
  const { members } = useMe();
  return (
    <Action
      route="POST /v1/sending/pause"
      label="Pause sending"
      title="Stop sending to OCC?"
      danger
      send={(entries) =>
        api.POST('/v1/sending/pause', { body: { reason: entries.text('reason'), member: entries.optional('member') } })
      }
      done="Sending is paused."
    >
      <Text>
        Instructions are still taken, and stay queued until an approver resumes. Whatever misses its cut-off meanwhile
        is held.
      </Text>
      <ReasonInput />
      <TextInput
        name="member"
        label="Only this member's"
        placeholder={members ? undefined : "Every member's"}
        required={Boolean(members)}
        defaultValue={members?.length === 1 ? members[0] : undefined}
      />
    </Action>
  );
}

/** On every page, for as long as a pause lasts. */
export function PauseBanner() {
  const { data } = queries.useQuery('get', '/v1/sending');
  if (!data?.pauses.length) return null;
  return (
    <Stack component="section" aria-label="Pauses" gap="xs" mb="md">
      {data.pauses.map((pause) => (
        <Notice key={pause.member} tone="bad">
          <Group justify="space-between" wrap="nowrap">
            <span>
              <b>Sending is paused for {whose(pause.member)}</b> since <Time at={pause.pausedAt} />
              {pause.pausedBy ? `, by ${pause.pausedBy}: ${pause.reason}` : '.'}
            </span>
            <Group flex="none">
              <Resume pause={pause} />
            </Group>
          </Group>
        </Notice>
      ))}
      {data.mayHaveLeft.map((id) => (
        <Notice key={id} tone="attention">
          Batch <SubjectLink subject="batch" id={id} /> was already at its last step, and may have left.
        </Notice>
      ))}
    </Stack>
  );
}

function Resume({ pause: { member } }: { pause: Pause }) {
  const { members } = useMe();
  if (!useMay()('POST /v1/sending/resume') || (members && !member))
    return <span>{members && !member ? "The firm's approver" : 'An approver'} can resume it.</span>;
  return (
    <Action
      route="POST /v1/sending/resume"
      label="Resume"
      title={`Resume sending for ${whose(member)}?`}
      send={(entries) =>
        bodyOf(
          api.POST('/v1/sending/resume', { body: { reason: entries.text('reason'), member: member ?? undefined } }),
        )
      }
      done={({ pauses }) =>
        pauses.length ? 'That pause has ended. Another is still in force.' : 'Sending has resumed.'
      }
    >
      <Text>What is queued goes to OCC. First cancel whatever must not leave.</Text>
      <ReasonInput />
    </Action>
  );
}
