// The evidence that fills are derived from: each report once, and what each has spelt out about a mapped id.
import type { EntityManager } from 'typeorm';
import { groupBy } from '#libs/base/collections';
import { type FillEntry, type FillReport, reportKey, type SymbolSighting, symbolsSeen } from '#libs/cfe';
import type { InboundFile } from '../../inbound/files/inbound-file.entity.js';
import { rows, type Transaction } from '../../platform/database/sql.js';

export type ReportEntry = Extract<FillEntry, { report: FillReport }>;

type Source = Pick<InboundFile, 'id' | 'memberLimit'>;

/** With the members that its file's key was limited to. */
export interface StoredReport {
  report: FillReport;
  memberLimit: string[] | null;
}

/** It holds for one member only, if a limited key's file spelt it out. */
export type StoredSighting = SymbolSighting & { member: string | null };

const LIMIT_OF_FILE = '(SELECT member_limit FROM dds_files WHERE id = file_id)';

/** Gives the reports that were not yet stored, and those of the firm's that only a limited key had handed in. */
export async function storeReports(tx: Transaction, file: Source, entries: ReportEntry[]): Promise<FillReport[]> {
  const keyed = entries.map((entry) => ({ ...entry, key: reportKey(entry.report) }));
  const stored = await rows<{ key: string }>(
    tx,
    `INSERT INTO fill_reports AS stored (key, exec_id, spread_id, report, file_id, line, byte_offset)
     SELECT key, report ->> 'execId', report ->> 'spreadId', report, $2, line, "offset"
     FROM json_to_recordset($1) AS entry (key text, report json, line integer, "offset" bigint)
     ON CONFLICT (key) DO UPDATE SET file_id = $2, line = excluded.line, byte_offset = excluded.byte_offset
       WHERE $3 AND stored.file_id IN (SELECT id FROM dds_files WHERE member_limit IS NOT NULL)
     RETURNING key`,
    [
      JSON.stringify([...groupBy(keyed, ({ key }) => key).values()].map(([first]) => first)),
      file.id,
      !file.memberLimit,
    ],
  );
  const fresh = new Set(stored.map(({ key }) => key));
  return keyed.filter(({ key }) => fresh.delete(key)).map(({ report }) => report);
}

/** Gives the ExecIDs of the stored fills that a new sighting may name. */
export async function storeSightings(tx: Transaction, file: Source, reports: FillReport[]): Promise<string[]> {
  const named = await rows<{ execId: string }>(
    tx,
    `WITH learnt AS (
       INSERT INTO symbol_sightings SELECT * FROM json_to_recordset($1)
         AS sighting ("symbolId" text, product text, "maturityDate" date, "seenOn" date), unnest($2::text[])
       ON CONFLICT DO NOTHING RETURNING *)
     SELECT DISTINCT exec_id AS "execId" FROM learnt
     JOIN fills ON mapped_id = symbol_id AND trade_date BETWEEN seen_on AND maturity_date
       AND learnt.member IN ('', fills.member)`,
    [JSON.stringify(symbolsSeen(reports)), file.memberLimit ?? ['']],
  );
  return named.map(({ execId }) => execId);
}

export function sightingsFor(db: EntityManager, reports: FillReport[]): Promise<StoredSighting[]> {
  const ids = new Set(reports.flatMap(({ symbolId, clearingSymbolId }) => [symbolId, clearingSymbolId]));
  return rows<StoredSighting>(
    db,
    `SELECT symbol_id AS "symbolId", product, maturity_date AS "maturityDate", min(seen_on) AS "seenOn", nullif(member, '') AS member
     FROM symbol_sightings WHERE symbol_id = ANY($1) GROUP BY 1, 2, 3, 5`,
    [[...ids]],
  );
}

/** Those of these ExecIDs, and of their legs. */
export function reportsNaming(db: EntityManager, execIds: string[]): Promise<StoredReport[]> {
  // A look-up for each id, since the statistics know nothing yet of the file being loaded.
  return rows(
    db,
    `SELECT report, ${LIMIT_OF_FILE} AS "memberLimit" FROM unnest($1::text[]) AS wanted (id),
     LATERAL (SELECT report, file_id FROM fill_reports WHERE exec_id = wanted.id OR spread_id = wanted.id OFFSET 0) AS naming`,
    [execIds],
  );
}

export async function placedReports(db: EntityManager, execId: string, member: string | null) {
  const found = await rows<{ report: FillReport; fileId: string; line: number | null; offset: number | null }>(
    db,
    `SELECT report, file_id AS "fileId", line, byte_offset::float8 AS "offset"
     FROM fill_reports WHERE exec_id = $1 AND coalesce(${LIMIT_OF_FILE} @> ARRAY[$2::text], true) ORDER BY report ->> 'time', id`,
    [execId, member],
  );
  return found.map(({ report, ...place }) => ({ ...report, ...place }));
}
