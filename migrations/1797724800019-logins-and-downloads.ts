import { SqlMigration } from './migration.js';

export class LoginsAndDownloads1797724800019 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE sftp_password_methods (
      account text PRIMARY KEY,
      method text NOT NULL
    );

    -- The stamp that the file had when a download of it last began, unless it then proved to be still growing.
    ALTER TABLE dds_sightings ADD opened_stamp text;
  `;
}
