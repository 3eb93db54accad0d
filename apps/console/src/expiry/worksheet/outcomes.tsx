import { Checkbox } from '@mantine/core';
import { useState } from 'react';
import type { Schemas } from '../../api/types.js';
import { Rows } from '../../blocks/list.js';
import { Panel } from '../../blocks/page.js';
import { Status } from '../../blocks/status.js';
import type { Column } from '../../blocks/table.js';
import { counted, signed } from '../../format/numbers.js';
import { notesOn, RESULT_COLUMNS, shortColumns } from './columns.js';
import { LINES, type Sheet } from './sheet.js';

type Movement = Schemas['ExpiryMovement'];
type Props = Sheet & { symbol?: string };

export const Differences = ({ date, member, symbol }: Props) => (
  <Panel title="Where OCC's exercises and assignments differ">
    <Rows
      path={LINES}
      inPath={{ date }}
      query={{ member, symbol, concern: 'differences' }}
      label="Differences"
      columns={RESULT_COLUMNS}
      note={notesOn}
      empty="No difference has been found."
    />
  </Panel>
);

export function AssignmentRisks({ date, member, symbol, reported }: Props & { reported: boolean }) {
  const [all, setAll] = useState(reported);
  const concern = all ? 'short' : 'assignmentRisks';
  return (
    <Panel
      title={all ? 'Short positions' : 'Short positions at risk of assignment'}
      actions={
        <Checkbox
          label="Also those far from the money"
          checked={all}
          onChange={({ target }) => setAll(target.checked)}
        />
      }
    >
      <Rows
        key={concern}
        path={LINES}
        inPath={{ date }}
        query={{ member, symbol, concern }}
        label="Short positions"
        columns={shortColumns(reported)}
        note={notesOn}
        empty={all ? 'No short position expires.' : 'No short position is near the money.'}
      />
    </Panel>
  );
}

const change = (
  title: string,
  name: Exclude<keyof Movement, 'underlying' | 'notCounted'>,
  places = 0,
): Column<Movement> => ({
  title,
  kind: 'number',
  cell: (movement) => signed(movement[name], places),
});

const MOVEMENT_COLUMNS: Column<Movement>[] = [
  { title: 'Underlying', cell: ({ underlying }) => underlying },
  change('Shares from exercises', 'shares'),
  change('Cash from exercises', 'cash', 2),
  change('Further shares if assigned', 'sharesIfAssigned'),
  change('Further cash if assigned', 'cashIfAssigned', 2),
  {
    title: 'Left out',
    cell: ({ notCounted }) =>
      notCounted > 0 && (
        <Status of="not-known" tone="attention">
          {counted(notCounted, 'position')} not known
        </Status>
      ),
  },
];

export const Movements = ({ date, member }: Sheet) => (
  <Panel title="Shares and cash by underlying" actions={<span className="caption">+ comes in, − goes out</span>}>
    <Rows
      path="/v1/expiries/{date}/underlyings"
      inPath={{ date }}
      query={{ member }}
      label="Underlyings"
      columns={MOVEMENT_COLUMNS}
      empty="Nothing is to be exercised or assigned."
    />
  </Panel>
);
