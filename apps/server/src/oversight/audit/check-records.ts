import { type EntityManager, QueryFailedError } from 'typeorm';
import type { Finding } from '#libs/base/findings';
import { STATUSES } from '../../instructions/lifecycle/status.js';
import type { Archive } from '../../platform/archive/archive.service.js';
import { isDatabaseAway } from '../../platform/database/failures.js';
import { rows } from '../../platform/database/sql.js';
import { MOST_FINDINGS } from './check-trail.js';
import { findings } from './codes.js';

/** The table of each subject that is a file. */
const FILE_TABLES = {
  upload: 'uploads',
  batch: 'batches',
  'dds-file': 'dds_files',
  'firm-table': 'firm_tables',
  'stock-loan-books': 'stock_loan_books',
};

/** SQL: the file that an entry names. Read from the text, since `->>` fails on JSON that holds a NUL anywhere. */
const NAMED_FILE = `substring(data::text FROM '"sha256" ?: ?"([0-9a-f]{64})"')`;

interface Difference {
  id: string;
  stored: boolean;
  journaled: boolean;
  fields: string;
}

export function differs(subject: string, { id, stored, journaled, fields }: Difference): Finding {
  const how = !stored
    ? 'is in the trail, but was removed'
    : !journaled
      ? 'is not in the trail'
      : `differs from the trail in: ${fields}`;
  return findings.error('record-differs', `${subject} ${id}`, `The ${subject} ${id} ${how}.`);
}

/** An instruction's first entry says what was submitted, and its last change of status where it stands. */
export async function checkInstructions(db: EntityManager): Promise<Finding[]> {
  const differences = await rows<Difference>(
    db,
    `WITH spans AS (
       SELECT subject_id, min(id) AS first_id, max(id) AS last_id FROM journal
       WHERE subject = 'instruction' AND action = ANY($1) GROUP BY 1
     ), compared AS (
       SELECT coalesce(stored.id::text, spans.subject_id) AS id,
              stored.id IS NOT NULL AS stored, spans.first_id IS NOT NULL AS journaled,
              concat_ws(', ',
                CASE WHEN stored.fixml IS DISTINCT FROM said.fixml THEN 'fixml' END,
                CASE WHEN encode(sha256(convert_to(stored.instruction::text, 'UTF8')), 'hex')
                  IS DISTINCT FROM said."instructionSha256" THEN 'instruction' END,
                CASE WHEN stored.status IS DISTINCT FROM last.action THEN 'status' END,
                CASE WHEN stored.type IS DISTINCT FROM said.type THEN 'type' END,
                CASE WHEN stored.member IS DISTINCT FROM first.member THEN 'member' END,
                CASE WHEN stored.business_date::text IS DISTINCT FROM said."businessDate" THEN 'businessDate' END,
                CASE WHEN stored.reference IS DISTINCT FROM said.reference THEN 'reference' END,
                CASE WHEN stored.submitted_by IS DISTINCT FROM first.actor THEN 'submittedBy' END) AS fields
       FROM instructions AS stored FULL JOIN spans ON spans.subject_id = stored.id::text
       LEFT JOIN journal AS first ON first.id = first_id
       LEFT JOIN journal AS last ON last.id = last_id
       LEFT JOIN json_to_record(CASE json_typeof(first.data) WHEN 'object' THEN first.data END)
         AS said (fixml text, "instructionSha256" text, type text, "businessDate" text, reference text) ON true)
     SELECT * FROM compared WHERE fields <> '' ORDER BY length(id), id LIMIT ${MOST_FINDINGS}`,
    [STATUSES],
  );
  return differences.map((difference) => differs('instruction', difference));
}

/** Else an intact file could be put in the place of another. */
export async function checkFileRecords(db: EntityManager): Promise<Finding[]> {
  const found: Finding[] = [];
  for (const [subject, table] of Object.entries(FILE_TABLES)) {
    const differences = await rows<Difference>(
      db,
      `SELECT coalesce(stored.id::text, subject_id) AS id, stored.id IS NOT NULL AS stored,
              subject_id IS NOT NULL AS journaled, 'sha256' AS fields
       FROM ${table} AS stored FULL JOIN (
         SELECT DISTINCT subject_id, ${NAMED_FILE} AS sha256 FROM journal WHERE subject = $1 AND ${NAMED_FILE} IS NOT NULL
       ) AS said ON subject_id = stored.id::text
       WHERE stored.sha256 IS DISTINCT FROM said.sha256 ORDER BY 1 LIMIT ${MOST_FINDINGS}`,
      [subject],
    );
    found.push(...differences.map((difference) => differs(subject, difference)));
  }
  return found;
}

export async function checkMissingFiles(db: EntityManager): Promise<Finding[]> {
  const missing = await rows<{ sha256: string; owner: string }>(
    db,
    `SELECT sha256, min(owner) AS owner FROM (
       SELECT ${NAMED_FILE} AS sha256, subject || ' ' || subject_id AS owner FROM journal WHERE subject = ANY($1)
       UNION ALL SELECT verdicts_sha256, 'upload ' || id FROM uploads
     ) AS named
     WHERE sha256 IS NOT NULL AND NOT EXISTS (SELECT FROM archived_files WHERE sha256 = named.sha256)
     GROUP BY 1 ORDER BY 2 LIMIT ${MOST_FINDINGS}`,
    [Object.keys(FILE_TABLES)],
  );
  return missing.map(({ sha256, owner }) =>
    findings.error('archive-missing', `file ${sha256}`, `The file ${sha256} of ${owner} is not in the archive.`),
  );
}

/** Reads every archived file to its end. */
export async function checkArchive(db: EntityManager, archive: Archive, stopping?: AbortSignal) {
  const files = await rows<{ sha256: string; size: string }>(db, 'SELECT sha256, size FROM archived_files ORDER BY 1');
  const damaged: Finding[] = [];
  for (const { sha256, size } of files) {
    stopping?.throwIfAborted();
    if ((await intactSize(archive, sha256)) === Number(size) || damaged.length >= MOST_FINDINGS) continue;
    damaged.push(
      findings.error('archive-damaged', `file ${sha256}`, `The archived file ${sha256} was altered or cut.`),
    );
  }
  return { files: files.length, damaged };
}

async function intactSize(archive: Archive, sha256: string): Promise<number | undefined> {
  let size = 0;
  try {
    for await (const bytes of archive.read(sha256)) size += bytes.length;
    return size;
  } catch (error) {
    // A failure to read says nothing of the file.
    if (error instanceof QueryFailedError || isDatabaseAway(error) || (error as NodeJS.ErrnoException).syscall)
      throw error;
    return undefined;
  }
}
