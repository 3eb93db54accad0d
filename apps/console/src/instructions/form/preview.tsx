import { Text } from '@mantine/core';
import type { Finding, Schemas } from '../../api/types.js';
import { Findings } from '../../blocks/findings.js';
import { Notice } from '../../blocks/status.js';
import { Xml } from '../../blocks/xml.js';
import { inWords } from '../../format/words.js';
import { CheckedAgainst } from '../checked-against.js';
import { StakeNotice } from '../stake.js';
import type { InstructionType } from '../types.js';

export type DryRun = Schemas['DryRun'];

export const isMissing = ({ code }: Finding) => code === 'missing-field';

const AtStake = ({ of: { instruction, stake, findings, checkedAgainst } }: { of: DryRun }) =>
  instruction && (
    <>
      <StakeNotice of={{ instruction, stake, findings }} />
      <CheckedAgainst instruction={instruction} source={checkedAgainst} />
    </>
  );

export function Preview({ type, of: dryRun }: { type: InstructionType; of: DryRun }) {
  const { findings, summary, fixml } = dryRun;
  const fieldOf = ({ path }: Finding) => type.fields.find((field) => field.path === path);
  const missing = findings.filter((finding) => isMissing(finding) && fieldOf(finding));
  return (
    <>
      {missing.length > 0 && (
        <Text c="dimmed">Still needed: {missing.map(({ path }) => inWords(path).toLowerCase()).join(', ')}.</Text>
      )}
      {summary && <Text size="lg">{summary}</Text>}
      <AtStake of={dryRun} />
      <Findings findings={findings.filter((finding) => !missing.includes(finding))} />
      {fixml && <Xml>{fixml}</Xml>}
    </>
  );
}

export function Consequence({ of: dryRun, irrevocable }: { of: DryRun; irrevocable: boolean }) {
  return (
    <>
      <Notice tone={irrevocable ? 'attention' : 'waiting'}>
        <Text size="lg">{dryRun.summary}</Text>
      </Notice>
      <AtStake of={dryRun} />
      <Findings findings={dryRun.findings} />
      <Text>
        It is for business date {dryRun.instruction?.businessDate}, and goes to OCC with that day's next batch
        {dryRun.needsApproval && ' once someone else has approved it'}. Until then it can be cancelled.
      </Text>
    </>
  );
}
