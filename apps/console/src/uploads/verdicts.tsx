import { Checkbox, Group } from '@mantine/core';
import { useState } from 'react';
import type { Schemas } from '../api/types.js';
import { Figures } from '../blocks/facts.js';
import { Findings, placeOf } from '../blocks/findings.js';
import { SubjectLink } from '../blocks/links.js';
import { Status } from '../blocks/status.js';
import { type Column, LongTable } from '../blocks/table.js';
import { figure } from '../format/numbers.js';
import { inWords } from '../format/words.js';
import { StakeLine } from '../instructions/stake.js';

type Verdict = Schemas['Verdict'];
export type Report = Pick<Schemas['UploadDryRun'], 'counts' | 'findings' | 'verdicts'>;

const COLUMNS: Column<Verdict>[] = [
  { title: 'Place', cell: (verdict) => placeOf(verdict) || `number ${verdict.number}` },
  { title: 'Verdict', cell: ({ outcome }) => <Status of={outcome} /> },
  { title: 'Type', cell: ({ type }) => type && inWords(type) },
  { title: 'Reference', cell: ({ reference }) => reference },
  {
    title: 'Detail',
    kind: 'prose',
    cell: ({ instructionId, summary, stake, findings }) => (
      <>
        <SubjectLink subject="instruction" id={instructionId}>
          Instruction {instructionId}
        </SubjectLink>
        {summary}
        {stake && <StakeLine of={stake} />}
        <Findings findings={findings} placed />
      </>
    ),
  },
];

/** A report lists the findings of the file itself among those of its rows. */
function aboutTheFile({ findings, verdicts }: Report) {
  const ofRows = new Set(verdicts.flatMap((verdict) => verdict.findings.map((finding) => JSON.stringify(finding))));
  return findings.filter((finding) => !ofRows.has(JSON.stringify(finding)));
}

export function Verdicts({ report }: { report: Report }) {
  const { counts, verdicts } = report;
  const flagged = verdicts.filter(({ findings }) => findings.length);
  // In a long file, the few rows that matter would be pages away.
  const [onlyFlagged, setOnlyFlagged] = useState(flagged.length > 0 && verdicts.length > 50);
  return (
    <>
      <Group justify="space-between" align="end">
        <Figures
          of={{
            Instructions: figure(counts.total),
            Invalid: figure(counts.invalid),
            'With warnings': figure(counts.withWarnings),
          }}
        />
        <Checkbox
          label="Only rows with findings"
          checked={onlyFlagged}
          onChange={(event) => setOnlyFlagged(event.target.checked)}
        />
      </Group>
      <Findings findings={aboutTheFile(report)} />
      <LongTable label="Verdicts" rows={onlyFlagged ? flagged : verdicts} columns={COLUMNS} empty="No rows to show." />
    </>
  );
}
