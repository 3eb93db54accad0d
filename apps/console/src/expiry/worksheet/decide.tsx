import { Button, Group, TextInput } from '@mantine/core';
import { type MouseEvent, useState } from 'react';
import { api } from '../../api/client.js';
import { Problem } from '../../api/problem.js';
import { useSubmission } from '../../api/use-submission.js';
import { announce, complain } from '../../blocks/action.js';
import { figure } from '../../format/numbers.js';
import { type Line, lineName, onDate } from './sheet.js';

/** `version` is the one on show when typing began, so that a refresh cannot hide what someone else decided meanwhile. */
interface Draft {
  text: string;
  version: number;
}

/** One row's decision. It declares nothing, so it is taken without asking. */
export function Decide({ date, line }: { date: string; line: Line }) {
  const [draft, setDraft] = useState<Draft>();
  const name = lineName(line);
  const { submit, isPending } = useSubmission(async (wanted: Line['decision']) => {
    const decisions = [{ id: line.id, wanted, version: draft?.version ?? line.version }];
    try {
      await api.POST('/v1/expiries/{date}/decisions', { ...onDate(date), body: { decisions } });
    } catch (error) {
      // Not in the row, which the next refresh may take out of the filter.
      if (error instanceof Problem)
        complain(`${name} ${error.outcomeUnknown ? 'may not have' : 'has not'} taken your decision`, error.message);
      if (error instanceof Problem && error.status === 409) setDraft(undefined);
      throw error;
    }
    setDraft(undefined);
    announce(`${name}: ${wanted === null ? 'undecided again' : `${figure(wanted)} to be exercised`}.`);
  });

  const text = draft?.text.trim() ?? '';
  const contracts = /^(\d+|\d{1,3}(,\d{3})+)$/.test(text) ? Number(text.replaceAll(',', '')) : NaN;
  const isSound = contracts <= line.available;
  // A decided row may leave the filter, and the second click of a double would then land on the next.
  const choose = (wanted: Line['decision']) => (event: MouseEvent) => event.detail < 2 && submit(wanted);
  const button = (label: string, wanted: Line['decision']) => (
    <Button
      size="compact-xs"
      variant={wanted !== null && line.decision === wanted ? 'filled' : 'default'}
      aria-label={`${label}: ${name}`}
      aria-pressed={wanted === null ? undefined : line.decision === wanted}
      disabled={isPending}
      onClick={choose(wanted)}
    >
      {label}
    </Button>
  );
  return (
    <>
      <Group gap={4} wrap="nowrap">
        {button('All', 'all')}
        {button('None', 'none')}
        <TextInput
          aria-label={`Contracts to exercise: ${name}`}
          placeholder="Number"
          inputMode="numeric"
          w={64}
          styles={{ input: { height: 22, minHeight: 22, paddingInline: 4, textAlign: 'right' } }}
          error={Boolean(text) && !isSound}
          readOnly={isPending}
          value={draft?.text ?? ''}
          onChange={({ target }) =>
            setDraft(target.value ? { text: target.value, version: draft?.version ?? line.version } : undefined)
          }
          onKeyDown={({ key }) => {
            if (key === 'Enter' && isSound) submit(contracts);
            if (key === 'Escape') setDraft(undefined);
          }}
        />
      </Group>
      <Group gap={4} mt={2} wrap="nowrap" justify="space-between">
        {text ? (
          <small role="status">{isSound ? 'Not saved: press Enter' : `Give 0 to ${figure(line.available)}`}</small>
        ) : (
          line.wanted !== null && button('Take back', null)
        )}
      </Group>
    </>
  );
}
