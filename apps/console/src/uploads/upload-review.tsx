import { Button, Group, NativeSelect, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { sendFile } from '../api/send-file.js';
import type { QueryOf, Schemas } from '../api/types.js';
import { Action } from '../blocks/action.js';
import { FileCheck } from '../blocks/file-check.js';
import { DATE_FORMAT } from '../blocks/filters.js';
import { type Entries, Form, LATE_REASON } from '../blocks/form.js';
import { Panel } from '../blocks/page.js';
import { Notice } from '../blocks/status.js';
import { counted, figure } from '../format/numbers.js';
import { inWords } from '../format/words.js';
import { UncheckedRows } from '../instructions/checked-against.js';
import { StakeTotals, toneOfStakes } from '../instructions/stake.js';
import { type InstructionType, useInstructionTypes, useTypeNames } from '../instructions/types.js';
import { type Report, Verdicts } from './verdicts.js';

type Options = QueryOf<'/v1/uploads', 'post'>;

const optionsOf = (entries: Entries): Options => ({
  type: entries.choice<InstructionType['type']>('type') || undefined,
  businessDate: entries.optional('businessDate'),
  lateReason: entries.optional('lateReason'),
  replaces: entries.optional('replaces'),
});

/** Each row's verdict on a file of which nothing is stored yet, and the way to submit it. */
export function UploadReview({ file, actions }: { file: File; actions?: ReactNode }) {
  const [options, setOptions] = useState<Options>({});
  const types = useTypeNames().map((value) => ({ value, label: inWords(value) }));
  return (
    <Panel title={`Check of ${file.name}`} actions={actions}>
      <Form onSubmit={(entries) => setOptions(optionsOf(entries))}>
        <Group align="end" gap="xs">
          <NativeSelect name="type" label="Type, for rows without one" data={['', ...types]} />
          <TextInput name="businessDate" label="Business date, likewise" placeholder={DATE_FORMAT} />
          <TextInput {...LATE_REASON} description={undefined} w={220} />
          <TextInput name="replaces" label="Corrects the upload" placeholder="Its id" w={140} />
          <Button type="submit" variant="default">
            Check again
          </Button>
        </Group>
      </Form>
      <FileCheck path="/v1/uploads/dry-run" file={file} query={{ ...options, partial: 'true' }}>
        {(report) => (
          <>
            <Confirmation file={file} options={options} report={report} />
            <Verdicts report={report} />
          </>
        )}
      </FileCheck>
    </Panel>
  );
}

interface Props {
  file: File;
  options: Options;
  report: Schemas['UploadDryRun'];
}

function Confirmation({ file, options, report }: Props) {
  const navigate = useNavigate();
  const { total, invalid } = report.counts;
  if (!report.valid) return <Notice tone="bad">Nothing in this file can be submitted. The findings say why.</Notice>;
  const wanted = counted(total - invalid, invalid ? 'valid instruction' : 'instruction');
  const valid = report.verdicts.filter(({ outcome }) => outcome !== 'invalid');
  const atStake = (
    <>
      <StakeTotals of={valid} />
      <UncheckedRows verdicts={valid} businessDate={options.businessDate} />
    </>
  );
  return (
    <>
      <Notice tone={invalid || toneOfStakes(valid) !== 'quiet' ? 'attention' : 'good'}>
        <Group justify="space-between" wrap="nowrap">
          <Text>
            Nothing is submitted yet.{' '}
            {invalid
              ? `Mend the file and drop it again, or leave out ${counted(invalid, 'invalid row')}.`
              : 'Every row is valid.'}
          </Text>
          <Action
            route="POST /v1/uploads"
            label={`Submit ${wanted}`}
            title={`Submit ${wanted}?`}
            confirm="Submit"
            primary={!invalid}
            danger={toneOfStakes(valid) === 'bad'}
            send={() => sendFile('/v1/uploads', file, { ...options, partial: String(invalid > 0) })}
            done={({ repeated, counts }) =>
              repeated
                ? 'This file was taken before, so nothing was queued again.'
                : `${counted(counts.queued + counts.pendingApproval, 'instruction')} submitted.`
            }
            onDone={({ id }) => void navigate(`/uploads/${id}`)}
          >
            {atStake}
            <Consequences report={report} />
          </Action>
        </Group>
      </Notice>
      {atStake}
    </>
  );
}

function Consequences({ report: { verdicts, counts } }: { report: Report }) {
  const valid = verdicts.filter(({ outcome }) => outcome !== 'invalid');
  const byType = (useInstructionTypes().data ?? [])
    .map((type) => ({ ...type, count: valid.filter((verdict) => verdict.type === type.type).length }))
    .filter(({ count }) => count);
  return (
    <>
      {byType.map(({ type, title, purpose, irrevocable, count }) => (
        <Notice key={type} tone={irrevocable ? 'attention' : 'waiting'}>
          <b>
            {figure(count)} × {title}.
          </b>{' '}
          {purpose} {irrevocable && <b>This is irrevocable: once it is sent, no message cancels it.</b>}
        </Notice>
      ))}
      <Text>
        They go to OCC with the next batch of their business date, after approval where that is needed.
        {counts.withWarnings > 0 && ` There are warnings on ${counted(counts.withWarnings, 'row')}.`}
        {counts.invalid > 0 && <b> This leaves out {counted(counts.invalid, 'invalid row')}.</b>}
      </Text>
    </>
  );
}
