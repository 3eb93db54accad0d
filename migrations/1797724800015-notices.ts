import { SqlMigration } from './migration.js';

export class Notices1797724800015 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE webhooks ADD paused_by text;

    CREATE TABLE notice_channels (
      name text PRIMARY KEY,
      failures integer NOT NULL DEFAULT 0,
      last_error text,
      next_attempt_at timestamptz,
      last_sent_at timestamptz,
      claim uuid,
      claimed_until timestamptz
    );

    -- An exception that a channel has been told of, or may have been. The row goes once it has been told of the end.
    CREATE TABLE noticed_exceptions (
      channel text NOT NULL,
      exception_id bigint NOT NULL REFERENCES exceptions ON DELETE CASCADE,
      notice uuid NOT NULL,
      sent boolean NOT NULL DEFAULT false,
      PRIMARY KEY (channel, exception_id)
    );
  `;
}
