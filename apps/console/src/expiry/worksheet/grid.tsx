import { Button, Checkbox } from '@mantine/core';
import { useState } from 'react';
import { Rows } from '../../blocks/list.js';
import { Panel } from '../../blocks/page.js';
import type { Column } from '../../blocks/table.js';
import { EXERCISED, LONG_COLUMNS, notesOn } from './columns.js';
import { concernName } from './counts.js';
import { AcceptAutomatic, DecideByFile, DecideChosen } from './decide-many.js';
import { Decide } from './decide.js';
import { type Line, lineName, LINES, type Sheet } from './sheet.js';

interface Props extends Sheet {
  symbol?: string;
  concern: string;
  mayDecide: boolean;
  reported: boolean;
}

/** The long positions. Give it a new `key` for new filters, so that nothing chosen is out of sight. */
export function Grid({ date, member, symbol, concern, mayDecide, reported }: Props) {
  const [chosen, setChosen] = useState<Line[]>([]);
  const isChosen = (line: Line) => chosen.some(({ id }) => id === line.id);
  const box = (label: string, lines: Line[]) => (
    <Checkbox
      aria-label={label}
      checked={lines.every(isChosen)}
      onChange={({ target }) =>
        setChosen(
          target.checked
            ? [...chosen, ...lines.filter((line) => !isChosen(line))]
            : chosen.filter(({ id }) => !lines.some((line) => line.id === id)),
        )
      }
    />
  );
  const shown = reported ? [...LONG_COLUMNS, EXERCISED] : LONG_COLUMNS;
  const deciding: Column<Line>[] = [
    {
      title: 'Choose',
      kind: 'actions',
      head: (lines) => box('Choose all on this page', lines),
      cell: (line) => box(`Choose ${lineName(line)}`, [line]),
    },
    ...shown,
    { title: 'To exercise', cell: (line) => <Decide date={date} line={line} /> },
  ];
  const actions = chosen.length ? (
    <>
      <Button variant="subtle" onClick={() => setChosen([])}>
        Choose none
      </Button>
      <DecideChosen date={date} lines={chosen} onDone={() => setChosen([])} />
    </>
  ) : (
    <>
      <DecideByFile date={date} />
      <AcceptAutomatic date={date} member={member} />
    </>
  );
  return (
    <Panel title={concernName(concern)} actions={mayDecide && actions}>
      <div className="worksheet">
        <Rows
          path={LINES}
          inPath={{ date }}
          query={{ member, symbol, concern }}
          label="Worksheet"
          columns={mayDecide ? deciding : shown}
          note={notesOn}
          empty={symbol || concern !== 'positions' ? 'No position matches these filters.' : 'No long position expires.'}
        />
      </div>
    </Panel>
  );
}
