import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { type BusinessDay, useServerTime } from '../../api/business-day.js';
import { Figures } from '../../blocks/facts.js';
import { SIGNS, Status, type Tone } from '../../blocks/status.js';
import { counted, dollars, figure } from '../../format/numbers.js';
import { inChicago, timeLeft } from '../../format/time.js';
import { joined } from '../../format/words.js';
import { type Expiry, isReported } from './sheet.js';

const SOON_MS = 30 * 60_000;

function answerOf(expiry: Expiry): [Tone, string] {
  const { verdict, totals, members } = expiry;
  const wrong = totals.needsDeclaration + totals.conflict;
  const isOver = members.every(({ reported }) => reported);
  if (totals.differences)
    return ['bad', `OCC's reports differ from the worksheet on ${counted(totals.differences, 'position')}`];
  if (verdict === 'not-as-wanted')
    return ['bad', `${counted(wrong, 'position')} ${isOver ? 'did' : 'will'} not end as wanted`];
  if (verdict === 'as-wanted') return ['good', `Every position ${isOver ? 'ended' : 'is going to end'} as wanted`];
  return [
    'attention',
    isOver
      ? 'OCC did as the worksheet foresaw, but not all was settled'
      : 'It is not yet sure that every position ends as wanted',
  ];
}

const whatIsLeft = ({ totals }: Expiry) =>
  joined(
    [
      totals.needsDeclaration && `${counted(totals.needsDeclaration, 'declaration')} to queue`,
      totals.conflict && counted(totals.conflict, 'conflict'),
      totals.undecided && `${counted(totals.undecided, 'position')} undecided`,
      totals.declared && `${counted(totals.declared, 'declaration')} not yet accepted`,
      totals.changed && `${counted(totals.changed, 'changed outcome')} to decide again`,
      totals.uncertain && `${counted(totals.uncertain, 'decision')} hanging on OCC's close`,
    ],
    ', ',
  );

function Countdown({ to, day }: { to: string; day: BusinessDay }) {
  const left = Date.parse(to) - useServerTime(day);
  return (
    <Group gap="xs" wrap="nowrap">
      <span role="timer">{left > 0 ? timeLeft(left) : 'Passed'}</span>
      {left > 0 && left < SOON_MS && <Status of="soon" tone="attention" />}
    </Group>
  );
}

/** Is every position going to end as wanted, and how long is left? */
export function Verdict({ expiry, day, children }: { expiry: Expiry; day: BusinessDay; children: ReactNode }) {
  const { date, dueAt, totals } = expiry;
  const [tone, answer] = answerOf(expiry);
  const amount = (sum: string) => (
    <>
      {dollars(sum)} {totals.unknown > 0 && <div className="caption">and {figure(totals.unknown)} not known</div>}
    </>
  );
  return (
    <section className="panel verdict" aria-label={`The expiry of ${date}`} data-tone={tone}>
      <div>
        <Text className="toned" size="xl" fw={600} role="status">
          <span aria-hidden>{SIGNS[tone]} </span>
          {answer}
        </Text>
        <Text>{whatIsLeft(expiry)}</Text>
        {expiry.gaps.map((gap) => (
          <Text key={gap}>{gap}</Text>
        ))}
        {expiry.withoutPositions.length > 0 && (
          <Text>
            No positions are known of member {expiry.withoutPositions.join(' or ')}, so this says nothing of them.
          </Text>
        )}
      </div>
      <Figures
        of={{
          'Value given up': amount(totals.valueGivenUp),
          'Loss taken': amount(totals.lossTaken),
          ...(!isReported(expiry) && {
            [`Left to declare, by ${inChicago(dueAt).time.slice(0, 5)} CT`]: <Countdown to={dueAt} day={day} />,
          }),
        }}
      />
      {children}
    </section>
  );
}
