import { Button, Group } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, bodyOf, urlOf } from '../api/client.js';
import type { ItemOf, ListPath, QueryOf } from '../api/types.js';
import { DownloadButton } from './buttons.js';
import { type Filter, useFilters } from './filters.js';
import { Panel } from './page.js';
import { Loaded } from './states.js';
import { type Column, PAGE_SIZE, Pager, Table } from './table.js';

interface RowsProps<Path extends ListPath> {
  path: Path;
  /** The values of the path's own parameters. */
  inPath?: Record<string, string>;
  /** What the filters do not change. */
  query?: Partial<QueryOf<Path>>;
  label: string;
  columns: Column<ItemOf<Path>>[];
  empty: ReactNode;
  note?: (row: ItemOf<Path>) => ReactNode;
}

interface ListProps<Path extends ListPath> extends Omit<RowsProps<Path>, 'inPath'> {
  title?: string;
  actions?: ReactNode;
  filters?: Filter<keyof QueryOf<Path> & string>[];
}

/** One of the API's lists: its filters kept in the URL, a page at a time, and all of it as CSV. */
export function List<Path extends ListPath>({ title, actions, filters = [], query, empty, ...rows }: ListProps<Path>) {
  const { values, inputs, isNarrowed, clear } = useFilters(filters);
  const filtered = { ...values, ...query } as Partial<QueryOf<Path>>;
  return (
    <Panel title={title}>
      <Group align="end" gap="xs">
        {inputs}
        {isNarrowed && (
          <Button variant="subtle" onClick={clear}>
            Clear
          </Button>
        )}
        <Group ml="auto" gap="xs">
          {actions}
          <DownloadButton href={urlOf(rows.path, { ...filtered, format: 'csv' })}>Export CSV</DownloadButton>
        </Group>
      </Group>
      <Rows
        key={urlOf(rows.path, filtered)}
        {...rows}
        query={filtered}
        empty={isNarrowed ? 'Nothing matches these filters.' : empty}
      />
    </Panel>
  );
}

interface ListPage<Item> {
  items: Item[];
  nextCursor: string | null;
}

/** The client cannot infer an answer from a path that is itself generic. */
const getPage = api.GET as <Item>(path: ListPath, init: object) => Promise<{ data?: ListPage<Item> }>;

/** The pages of a list, without filters. */
export function Rows<Path extends ListPath>({ path, inPath, query, ...table }: RowsProps<Path>) {
  const [cursors, setCursors] = useState<string[]>([]);
  const params = { path: inPath, query: { ...query, limit: PAGE_SIZE, cursor: cursors.at(-1) } };
  const page = useQuery({
    queryKey: [path, params],
    queryFn: ({ signal }) => bodyOf(getPage<ItemOf<Path>>(path, { params, signal })),
  });
  return (
    <Loaded query={page}>
      {({ items, nextCursor }) => (
        <>
          <Table {...table} rows={items} />
          <Pager
            page={cursors.length}
            shown={items.length}
            hasNext={nextCursor !== null}
            onTurn={(to) => setCursors([...cursors, nextCursor ?? ''].slice(0, to))}
          />
        </>
      )}
    </Loaded>
  );
}
