import { SqlMigration } from './migration.js';

export class Mailboxes1797724800014 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE batches
      ADD upload_id uuid,
      ADD upload_stage text,
      ADD sealed_sha256 text REFERENCES archived_files,
      ADD sealed_size integer,
      ADD sealed_with text;

    CREATE TABLE sftp_turns (
      account text PRIMARY KEY,
      holder uuid NOT NULL,
      until timestamptz NOT NULL
    );
    CREATE TABLE sftp_refusals (
      account text NOT NULL,
      credentials text NOT NULL,
      count integer NOT NULL,
      reason text NOT NULL,
      next_try_at timestamptz NOT NULL,
      PRIMARY KEY (account, credentials)
    );

    ALTER TABLE dds_sightings
      ADD first_seen_at timestamptz,
      ADD gone_at timestamptz,
      ADD accounted_for boolean NOT NULL DEFAULT false,
      ADD part_sha256 text REFERENCES archived_files;
    CREATE TABLE dds_downloads (
      id uuid PRIMARY KEY,
      location text NOT NULL,
      name text NOT NULL,
      until timestamptz NOT NULL
    );
  `;
}
