// The evidence that fills are derived from: each report once, and what each has spelt out about a mapped id.
import type { EntityManager } from 'typeorm';
import { type FillEntry, type FillReport, reportKey, type SymbolSighting, symbolsSeen } from '#libs/cfe';
import { rows, type Transaction } from '../../platform/database/sql.js';

export type ReportEntry = Extract<FillEntry, { report: FillReport }>;

/** Gives the reports that were not yet stored. */
export async function storeReports(tx: Transaction, fileId: string, entries: ReportEntry[]): Promise<FillReport[]> {
  const keyed = entries.map((entry) => ({ ...entry, key: reportKey(entry.report) }));
  const stored = await rows<{ key: string }>(
    tx,
    `INSERT INTO fill_reports (key, exec_id, spread_id, report, file_id, line, byte_offset)
     SELECT key, report ->> 'execId', report ->> 'spreadId', report, $2, line, "offset"
     FROM json_to_recordset($1) AS entry (key text, report json, line integer, "offset" bigint)
     ON CONFLICT (key) DO NOTHING RETURNING key`,
    [JSON.stringify(keyed), fileId],
  );
  const fresh = new Set(stored.map(({ key }) => key));
  return keyed.filter(({ key }) => fresh.delete(key)).map(({ report }) => report);
}

/** Gives the ExecIDs of the stored fills that a new sighting may name. */
export async function storeSightings(tx: Transaction, reports: FillReport[]): Promise<string[]> {
  const named = await rows<{ execId: string }>(
    tx,
    `WITH learnt AS (
       INSERT INTO symbol_sightings SELECT * FROM json_to_recordset($1)
         AS sighting ("symbolId" text, product text, "maturityDate" date, "seenOn" date)
       ON CONFLICT DO NOTHING RETURNING *)
     SELECT DISTINCT exec_id AS "execId" FROM learnt
     JOIN fills ON mapped_id = symbol_id AND trade_date BETWEEN seen_on AND maturity_date`,
    [JSON.stringify(symbolsSeen(reports))],
  );
  return named.map(({ execId }) => execId);
}

export function sightingsFor(db: EntityManager, reports: FillReport[]): Promise<SymbolSighting[]> {
  const ids = new Set(reports.flatMap(({ symbolId, clearingSymbolId }) => [symbolId, clearingSymbolId]));
  return rows<SymbolSighting>(
    db,
    `SELECT symbol_id AS "symbolId", product, maturity_date AS "maturityDate", min(seen_on) AS "seenOn"
     FROM symbol_sightings WHERE symbol_id = ANY($1) GROUP BY 1, 2, 3`,
    [[...ids]],
  );
}

/** Those of these ExecIDs, and of their legs. */
export async function reportsNaming(db: EntityManager, execIds: string[]): Promise<FillReport[]> {
  // A look-up for each id, since the statistics know nothing yet of the file being loaded.
  const found = await rows<{ report: FillReport }>(
    db,
    `SELECT report FROM unnest($1::text[]) AS wanted (id),
     LATERAL (SELECT report FROM fill_reports WHERE exec_id = wanted.id OR spread_id = wanted.id OFFSET 0) AS naming`,
    [execIds],
  );
  return found.map(({ report }) => report);
}

export async function placedReports(db: EntityManager, execId: string) {
  const found = await rows<{ report: FillReport; fileId: string; line: number | null; offset: number | null }>(
    db,
    `SELECT report, file_id AS "fileId", line, byte_offset::float8 AS "offset"
     FROM fill_reports WHERE exec_id = $1 ORDER BY report ->> 'time', id`,
    [execId],
  );
  return found.map(({ report, ...place }) => ({ ...report, ...place }));
}
