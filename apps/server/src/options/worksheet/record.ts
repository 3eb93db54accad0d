import { type TableFormat, writeTable } from '#libs/files/tabular';
import { isLong, RECORD_COLUMNS } from '#libs/occ/expiry';
import { LARGEST_PAGE, Listing } from '../../platform/http/listing.js';
import { WorksheetLine } from './worksheet.entity.js';

export function recordOf(listing: Listing<WorksheetLine>, format: TableFormat): AsyncIterable<Buffer> {
  async function* all() {
    for (let cursor: string | null | undefined; cursor !== null;) {
      const page = await listing.page(LARGEST_PAGE, cursor);
      yield* page.items.map(cellsOf);
      cursor = page.nextCursor;
    }
  }
  return writeTable(format, RECORD_COLUMNS, all(), 'Expiry');
}

function cellsOf({ line, wish, change, decidedBy, decidedAt }: WorksheetLine): Record<string, string> {
  const { account, instrument, declarations, ...figures } = line;
  const within = (group: string, fields: object) =>
    Object.entries(fields).map(([key, field]) => [`${group}.${key}`, field] as [string, unknown]);
  const declared = declarations
    .map(({ id, type, all, quantity, status }) => `${id}: ${type} ${all ? 'all' : quantity}, ${status}`)
    .join('; ');
  const rest = {
    ...figures,
    state: isLong(line) ? line.state : null,
    wanted: wish,
    change,
    decidedBy,
    decidedAt: decidedAt?.toISOString(),
    declarations: declared,
  };
  const cells = [...within('account', account), ...within('instrument', instrument), ...Object.entries(rest)];
  return Object.fromEntries(
    cells.map(([key, cell]) => [key, typeof cell === 'string' || typeof cell === 'number' ? String(cell) : '']),
  );
}
