import type { Schemas } from '../api/types.js';
import { Figures } from '../blocks/facts.js';
import { Findings } from '../blocks/findings.js';
import { Panel } from '../blocks/page.js';
import { Notice, NotKnown, Status } from '../blocks/status.js';
import { type Column, figureColumn, knownColumn, LongTable, moneyColumn } from '../blocks/table.js';
import { counted, figure, money } from '../format/numbers.js';
import { accountName, instrumentName } from '../format/words.js';
import { declarationName, LIVE_DECLARATIONS } from './declarations.js';

type ExpiryPlan = Schemas['ExpiryPlan'];

type Position = ExpiryPlan['positions'][number];

function Needed({ for: { declaration, declarations, willExercise, wanted, doubt } }: { for: Position }) {
  if (declaration) return <b>{declarationName(declaration)}</b>;
  if (declarations.length && willExercise !== wanted) return <Status of="conflict" tone="bad" />;
  if (declarations.length) return 'Declared already';
  return doubt ? <NotKnown /> : 'None needed';
}

const COLUMNS: Column<Position>[] = [
  { title: 'Account', cell: ({ account }) => accountName(account) },
  { title: 'Instrument', cell: ({ instrument }) => instrumentName(instrument) },
  figureColumn('Long', ({ long }) => long),
  moneyColumn('Close', ({ close }) => close),
  moneyColumn('In the money by', ({ inTheMoneyBy }) => inTheMoneyBy),
  knownColumn('OCC by itself', ({ automatic, doubt }) => (doubt === 'adjusted-contract' ? null : automatic)),
  LIVE_DECLARATIONS,
  knownColumn('OCC will now exercise', ({ willExercise }) => willExercise),
  figureColumn('Wanted', ({ wanted }) => wanted),
  { title: 'Declaration needed', cell: (position) => <Needed for={position} /> },
  moneyColumn('Value given up', ({ valueGivenUp }) => valueGivenUp),
  moneyColumn('Loss taken', ({ lossTaken }) => lossTaken),
];

export function Plan({ plan: { positions, totals, threshold, findings }, name }: { plan: ExpiryPlan; name: string }) {
  return (
    <Panel title={`Plan for ${name}`}>
      <Figures
        of={{
          Positions: figure(positions.length),
          Declarations: figure(totals.declarations),
          'Value given up': money(totals.valueGivenUp),
          'Loss taken': money(totals.lossTaken),
          'OCC exercises from': money(threshold),
        }}
      />
      {totals.conflicts > 0 && (
        <Notice tone="bad">
          <b>{counted(totals.conflicts, 'position')} will not end as wanted,</b> because of what has been declared
          already.
        </Notice>
      )}
      <Findings findings={findings} />
      <LongTable label="Positions" rows={positions} columns={COLUMNS} empty="The file holds no position." />
    </Panel>
  );
}
