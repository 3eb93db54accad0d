import { FindingList } from '#libs/base/findings';
import { isSeriesDownload, readSeries } from '#libs/occ/series';
import type { FileKind } from '../../inbound/files/file-kinds.service.js';
import { type Cell, copyRows, rows } from '../../platform/database/sql.js';
import { KEY, storedStrike } from './series-rows.js';

const ROWS_AT_ONCE = 5000;

/** OCC's series download, pulled or handed in. */
export const seriesFiles: FileKind = {
  name: 'series',
  recognises: isSeriesDownload,

  async load(tx, parts, file) {
    const found = new FindingList();
    let [read, setAside] = [0, 0];
    async function* changes(): AsyncGenerator<Cell[][]> {
      const waiting: Cell[][] = [];
      for await (const { source } of parts) {
        for await (const line of readSeries(source)) {
          found.add(line.findings);
          if (!line.changes.length) setAside++;
          read += line.changes.length;
          for (const change of line.changes) {
            const { symbol, contractDate, kind, exchange, activityDate, effectiveDate, action, name } = change;
            waiting.push([
              symbol,
              contractDate,
              kind,
              storedStrike(change),
              exchange,
              activityDate,
              effectiveDate,
              action,
              name,
              file.id,
            ]);
          }
          if (waiting.length >= ROWS_AT_ONCE) yield waiting.splice(0);
        }
      }
      yield waiting;
    }

    // COPY cannot pass over rows that are already there.
    await tx.query('CREATE TEMPORARY TABLE incoming_series (LIKE series_changes) ON COMMIT DROP');
    // In pieces, since another node takes a COPY that lasts for minutes for that of a frozen one.
    for await (const piece of changes()) await copyRows(tx, 'incoming_series', [piece]);
    const [{ added } = { added: 0 }] = await rows<{ added: number }>(
      tx,
      `WITH added AS (
         INSERT INTO series_changes SELECT * FROM incoming_series ORDER BY ${KEY} ON CONFLICT DO NOTHING RETURNING 1)
       SELECT count(*)::integer AS added FROM added`,
    );
    return { counts: { 'series-change': { new: added, repeated: read - added, setAside } }, findings: found.list() };
  },

  async withdraw(tx, { file, repeaters }) {
    const [{ gone } = { gone: 0 }] = await rows<{ gone: number }>(
      tx,
      'WITH gone AS (DELETE FROM series_changes WHERE file_id = $1 RETURNING 1) SELECT count(*)::integer AS gone FROM gone',
      [file.id],
    );
    const again = repeaters.filter(({ processedAt }) => gone && processedAt && processedAt >= file.receivedAt);
    return { undone: { seriesChangesWithdrawn: gone }, notUndone: [], again };
  },
};
