import { Radio, Stack, Text } from '@mantine/core';
import { api, bodyOf } from '../../api/client.js';
import type { Schemas } from '../../api/types.js';
import { Action } from '../../blocks/action.js';
import { Findings } from '../../blocks/findings.js';
import type { Entries } from '../../blocks/form.js';
import { HandIn } from '../../blocks/hand-in.js';
import { Notice } from '../../blocks/status.js';
import { counted, figure } from '../../format/numbers.js';
import { type Line, lineName, onDate, type Sheet } from './sheet.js';

const DECISIONS = '/v1/expiries/{date}/decisions';
const MOST_NAMED = 10;

const decided = ({ count }: Schemas['ExpiryDecisions']) =>
  `${counted(count, 'decision')} recorded. Nothing is declared yet.`;

/** `lines` are as they were when chosen, so that none is decided over someone else's unseen decision. */
export function DecideChosen({ date, lines, onDone }: { date: string; lines: Line[]; onDone: () => void }) {
  const already = lines.filter(({ wanted }) => wanted !== null).length;
  function send(entries: Entries) {
    const choice = entries.choice<'all' | 'none' | 'undecided'>('wanted');
    const decisions = lines.map(({ id, version }) => ({ id, version, wanted: choice === 'undecided' ? null : choice }));
    return bodyOf(api.POST(DECISIONS, { ...onDate(date), body: { decisions } }));
  }
  const label = `Decide ${counted(lines.length, 'position')}`;
  return (
    <Action
      route={`POST ${DECISIONS}`}
      label={label}
      title={`${label}?`}
      confirm="Decide"
      primary
      send={send}
      done={decided}
      onDone={onDone}
    >
      <div>
        {lines.slice(0, MOST_NAMED).map((line) => (
          <div key={line.id}>
            {lineName(line)}: {figure(line.available)} available
          </div>
        ))}
        {lines.length > MOST_NAMED && <Text c="dimmed">And {counted(lines.length - MOST_NAMED, 'other')}.</Text>}
      </div>
      {already > 0 && <Notice tone="attention">This replaces {counted(already, 'earlier decision')}.</Notice>}
      <Radio.Group name="wanted" label="What is wanted">
        <Stack gap={6} mt={4}>
          <Radio value="all" label="Exercise all" required />
          <Radio value="none" label="Exercise none" />
          <Radio value="undecided" label="Take the decisions back" />
        </Stack>
      </Radio.Group>
    </Action>
  );
}

export const AcceptAutomatic = ({ date, member }: Sheet) => (
  <Action
    route={`POST ${DECISIONS}`}
    label="Decide the clear ones"
    title="Decide the clear ones as OCC would?"
    confirm="Decide"
    send={() => bodyOf(api.POST(DECISIONS, { ...onDate(date), body: { acceptAutomatic: true, member } }))}
    done={decided}
  >
    <Text>
      Each undecided position {member && `of member ${member} `}that is far from the money on the day's close is decided
      as OCC would by itself: all if it is in the money, and otherwise none. It takes all of them, whatever the other
      filters show.
    </Text>
    <Text>Those that are near the money, have no close of the day, or have a declaration stay undecided.</Text>
  </Action>
);

export const DecideByFile = ({ date }: Sheet) => (
  <HandIn
    path="/v1/expiries/{date}/decisions/files"
    inPath={{ date }}
    query={{}}
    label="Decide by file"
    takes="Drop a table with account, series and Wanted: a number, all or none. The exported record serves. A row replaces that position's decision, and a blank decides nothing."
    receipt={(answer) => (
      <>
        <Notice tone={answer.count && !answer.findings.length ? 'good' : 'attention'}>
          {decided(answer)} {answer.blank > 0 && `${counted(answer.blank, 'row')} had no decision.`}
        </Notice>
        <Findings findings={answer.findings} />
      </>
    )}
  />
);
