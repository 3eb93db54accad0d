import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { NotKnown, Status, type Tone } from '../../blocks/status.js';
import { type Column, figureColumn, knownColumn } from '../../blocks/table.js';
import { Time } from '../../blocks/time.js';
import { dollars, figure, money } from '../../format/numbers.js';
import { accountName } from '../../format/words.js';
import { declarationName, LIVE_DECLARATIONS } from '../declarations.js';
import { type Line, seriesName } from './sheet.js';

/** A figure, and a word about it underneath. */
const twoLines = (
  title: string,
  first: (line: Line) => ReactNode,
  second: (line: Line) => ReactNode,
): Column<Line> => ({
  title,
  kind: 'number',
  cell: (line) => (
    <>
      {first(line)} <small>{second(line)}</small>
    </>
  ),
});

const POSITION: Column<Line> = {
  title: 'Position',
  cell: ({ instrument, account }) => (
    <>
      <b>{seriesName(instrument)}</b> <small className="account">{accountName(account)}</small>
    </>
  ),
};

const LONG = twoLines(
  'Long',
  ({ long }) => figure(long),
  ({ long, available }) => available !== long && `${figure(available)} available`,
);

const CLOSE = twoLines(
  'Close',
  ({ close }) => (close === null ? <NotKnown /> : money(close)),
  ({ closeSource, closeDate, instrument }) => {
    if (!closeDate) return null;
    const source = closeSource === 'occ' ? "OCC's" : 'Estimate';
    return closeDate < instrument.contractDate ? (
      <>
        <Status of="earlier-day" tone="attention" />
        <br />
        {source}, {closeDate.slice(5)}
      </>
    ) : (
      source
    );
  },
);

const IN_THE_MONEY = twoLines(
  'In the money by',
  ({ inTheMoneyBy }) => (inTheMoneyBy === null ? <NotKnown /> : money(inTheMoneyBy)),
  ({ nearTheMoney }) => nearTheMoney && 'Near',
);

const WILL_EXERCISE = twoLines(
  'OCC will exercise',
  ({ willExercise }) => (willExercise === null ? <NotKnown /> : <b>{figure(willExercise)}</b>),
  ({ willExercise, uncertain, valueGivenUp, lossTaken }) => (
    <>
      {uncertain && willExercise !== null && <div>May change</div>}
      {Number(valueGivenUp) > 0 && <div>Gives up {dollars(valueGivenUp ?? '')}</div>}
      {Number(lossTaken) > 0 && <div>Loses {dollars(lossTaken ?? '')}</div>}
    </>
  ),
);

const WANTED = twoLines(
  'Wanted',
  ({ wanted }) => (wanted === null ? <Status of="undecided" tone="attention" /> : <b>{figure(wanted)}</b>),
  ({ wanted, decidedBy, decidedAt }) =>
    wanted !== null && (
      <>
        {decidedBy} <br />
        <Time at={decidedAt} />
      </>
    ),
);

const STANDINGS: Record<Exclude<Line['state'], 'undecided'>, [Tone, string]> = {
  'needs-declaration': ['bad', 'To declare'],
  declared: ['waiting', 'Not yet accepted'],
  'as-wanted': ['good', 'As wanted'],
  conflict: ['bad', 'Conflict'],
};

function Standing({ of: { state, needs, uncertain, difference } }: { of: Line }) {
  if (difference) return <Status of="differs" tone="bad" />;
  if (state === 'undecided') return null;
  if (state === 'as-wanted' && uncertain) return <Status of="hangs-on-the-close" tone="attention" />;
  const [tone, words] = STANDINGS[state];
  return (
    <>
      <Status of={state} tone={tone}>
        {words}
      </Status>{' '}
      {needs && <small>{declarationName(needs)}</small>}
    </>
  );
}

export const EXERCISED = figureColumn<Line>('OCC exercised', ({ exercised }) => exercised);
const ASSIGNED = figureColumn<Line>('OCC assigned', ({ assigned }) => assigned);
const SHORT = figureColumn<Line>('Short', ({ short }) => short);
const LIKELY_ASSIGNED = knownColumn<Line>('Likely assigned', ({ likelyAssigned }) => likelyAssigned);

export const LONG_COLUMNS: Column<Line>[] = [
  POSITION,
  LONG,
  CLOSE,
  IN_THE_MONEY,
  knownColumn('OCC by itself', ({ automatic }) => automatic),
  LIVE_DECLARATIONS,
  WILL_EXERCISE,
  WANTED,
  { title: 'Standing', cell: (line) => <Standing of={line} /> },
];

export const CONFLICT_COLUMNS: Column<Line>[] = [POSITION, LONG, LIVE_DECLARATIONS, WILL_EXERCISE, WANTED];

export const shortColumns = (reported: boolean) => [
  POSITION,
  SHORT,
  CLOSE,
  IN_THE_MONEY,
  LIKELY_ASSIGNED,
  ...(reported ? [ASSIGNED] : []),
];

export const RESULT_COLUMNS: Column<Line>[] = [
  POSITION,
  CLOSE,
  LONG,
  knownColumn('Exercise foreseen', ({ willExercise }) => willExercise),
  EXERCISED,
  SHORT,
  LIKELY_ASSIGNED,
  ASSIGNED,
];

function conflictOf({ state, wanted, available }: Line): string | null {
  if (state !== 'conflict') return null;
  return (wanted ?? 0) > available
    ? `Only ${figure(available)} are available. Decide again.`
    : 'It has a declaration already. Cancel that if it has not left. If it has, ask OCC what a second would do.';
}

export function notesOn(line: Line): ReactNode {
  const notes = [
    ['changed', 'attention', line.change],
    ['not-known', 'attention', line.unknown],
    ['conflict', 'bad', conflictOf(line)],
    ['differs', 'bad', line.difference],
  ] as const;
  const said = notes.filter(([, , sentence]) => sentence);
  return (
    said.length > 0 && (
      <Stack gap={2}>
        {said.map(([word, tone, sentence]) => (
          <div key={word}>
            <Status of={word} tone={tone} /> {sentence}
          </div>
        ))}
      </Stack>
    )
  );
}
