import { Button, Group, Text, VisuallyHidden } from '@mantine/core';
import { Fragment, type ReactNode, useState } from 'react';
import { figure, money } from '../format/numbers.js';
import { Empty } from './states.js';
import { NotKnown } from './status.js';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  /** Numbers stand right, prose wraps, a wide column takes most of the table, and actions have no visible heading. */
  kind?: 'number' | 'prose' | 'wide' | 'actions';
  /** In place of the title, such as a box that chooses every row on show. */
  head?: (rows: Row[]) => ReactNode;
}

type Maybe<Value> = Value | null | undefined;

export const figureColumn = <Row,>(title: string, value: (row: Row) => Maybe<string | number>): Column<Row> => ({
  title,
  kind: 'number',
  cell: (row) => figure(value(row) ?? ''),
});

export const moneyColumn = <Row,>(title: string, value: (row: Row) => Maybe<string>): Column<Row> => ({
  title,
  kind: 'number',
  cell: (row) => money(value(row) ?? ''),
});

/** For a figure that is null where it cannot be known. */
export const knownColumn = <Row,>(
  title: string,
  value: (row: Row) => string | number | null,
  places = 0,
): Column<Row> => ({
  title,
  kind: 'number',
  cell(row) {
    const known = value(row);
    return known === null ? <NotKnown /> : figure(known, places);
  },
});

/** The columns of something that a row holds. */
export const columnsOf = <Row, Part>(columns: Column<Part>[], part: (row: Row) => Part): Column<Row>[] =>
  columns.map(({ title, kind, cell }) => ({ title, kind, cell: (row) => cell(part(row)) }));

interface Props<Row> {
  label: string;
  rows: Row[];
  columns: Column<Row>[];
  empty?: ReactNode;
  /** Sentences about a row, which stand under it at the table's full width. */
  note?: (row: Row) => ReactNode;
}

/** By id where there is one, so that an open dialog stays with its row when a refresh moves it. */
const keyOf = (row: unknown, index: number) =>
  typeof row === 'object' && row && 'id' in row ? `id ${String(row.id)}` : index;

export function Table<Row>({ label, rows, columns, empty = 'None.', note }: Props<Row>) {
  if (!rows.length) return <Empty>{empty}</Empty>;
  return (
    <div className="table" role="group" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map(({ title, kind, head }) => (
              <th key={title} scope="col" className="caption" data-kind={kind}>
                {head?.(rows) ?? (kind === 'actions' ? <VisuallyHidden>{title}</VisuallyHidden> : title)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <Fragment key={keyOf(row, index)}>
              <tr>
                {columns.map(({ title, kind, cell }) => (
                  <td key={title} data-kind={kind}>
                    {cell(row)}
                  </td>
                ))}
              </tr>
              <Note span={columns.length}>{note?.(row)}</Note>
            </Fragment>
          ))}
        </tbody>
      </table>
    </div>
  );
}

const Note = ({ span, children }: { span: number; children: ReactNode }) =>
  Boolean(children) && (
    <tr className="note">
      <td colSpan={span}>{children}</td>
    </tr>
  );

export const PAGE_SIZE = 50;

interface PagerProps {
  /** From 0. */
  page: number;
  shown: number;
  hasNext: boolean;
  onTurn: (page: number) => void;
}

export function Pager({ page, shown, hasNext, onTurn }: PagerProps) {
  if (page === 0 && !hasNext) return null;
  return (
    <Group justify="end" gap="xs">
      <Text c="dimmed">
        Rows {figure(page * PAGE_SIZE + 1)} to {figure(page * PAGE_SIZE + shown)}
      </Text>
      <Button variant="default" disabled={page === 0} onClick={() => onTurn(page - 1)}>
        Previous
      </Button>
      <Button variant="default" disabled={!hasNext} onClick={() => onTurn(page + 1)}>
        Next
      </Button>
    </Group>
  );
}

/** For rows that are all here, but may be too many to draw. */
export function LongTable<Row>({ rows, ...table }: Props<Row>) {
  const [wanted, setPage] = useState(0);
  const lastPage = Math.max(0, Math.ceil(rows.length / PAGE_SIZE) - 1);
  const page = Math.min(wanted, lastPage);
  const shown = rows.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
  return (
    <>
      <Table {...table} rows={shown} />
      <Pager page={page} shown={shown.length} hasNext={page < lastPage} onTurn={setPage} />
    </>
  );
}
