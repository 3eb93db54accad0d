import { escapeIdentifier } from 'pg';
import { rows, type Transaction } from '../../platform/database/sql.js';
import type { Header } from './backup-file.js';

const OURS = 'relnamespace = current_schema()::regnamespace';

/** Every table but TypeORM's list of migrations. The queues, in a schema of their own, hold nothing that matters. */
export const tablesOf = (tx: Transaction) =>
  rows<Header['tables'][number]>(
    tx,
    `SELECT relname AS name,
            ARRAY(SELECT attname::text FROM pg_attribute
                  WHERE attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns
     FROM pg_class WHERE ${OURS} AND relkind = 'r' AND relname <> 'migrations' ORDER BY relname`,
  );

export const sequencesOf = (tx: Transaction) =>
  rows<Header['sequences'][number]>(
    tx,
    `SELECT sequencename AS name, last_value::text AS value FROM pg_sequences
     WHERE schemaname = current_schema() AND last_value IS NOT NULL AND sequencename <> 'migrations_id_seq' ORDER BY 1`,
  );

/** Statements that drop each foreign key, and that add it again. */
export const foreignKeysOf = (tx: Transaction) =>
  rows<{ drop: string; add: string }>(
    tx,
    `SELECT format('ALTER TABLE %I DROP CONSTRAINT %I', relname, conname) AS drop,
            format('ALTER TABLE %I ADD CONSTRAINT %I %s', relname, conname, pg_get_constraintdef(pg_constraint.oid)) AS add
     FROM pg_constraint JOIN pg_class ON pg_class.oid = conrelid WHERE ${OURS} AND contype = 'f'`,
  );

export const copyTarget = ({ name, columns }: Header['tables'][number]): string =>
  `${escapeIdentifier(name)} (${columns.map(escapeIdentifier).join(', ')})`;
