import { SqlMigration } from './migration.js';

/**
 * What limited keys handed in earlier keeps all its members: the firm's own copy may have been passed over as a repeat
 * of it, and is then the other member's only one.
 */
export class Withdrawals1797724800012 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE dds_files ADD withdrawal json, DROP CONSTRAINT dds_files_sha256_key;
    CREATE UNIQUE INDEX ON dds_files (sha256, coalesce(member_limit, '{}'));
    CREATE INDEX ON dds_files (id) WHERE member_limit IS NOT NULL;

    ALTER TABLE dds_reports ADD limited integer NOT NULL DEFAULT 0;
    UPDATE dds_reports AS report SET limited = counted.messages
    FROM (SELECT business_date, type, members, count(*) AS messages
          FROM dds_files AS file JOIN dds_messages AS message ON message.file_id = file.id
          WHERE member_limit IS NOT NULL AND message.status = 'current' AND NOT EXISTS (
            SELECT FROM dds_messages AS other JOIN dds_files AS home ON home.id = other.file_id
            WHERE other.identity = message.identity AND home.member_limit IS NULL)
          GROUP BY 1, 2, 3) AS counted
    WHERE (report.business_date, report.type, report.members) = (counted.business_date, counted.type, counted.members)
      AND NOT EXISTS (SELECT FROM dds_files WHERE member_limit IS NULL AND business_dates @> ARRAY[report.business_date::text]
                      AND (counts -> 'byType' -> report.type ->> 'repeated')::integer > 0);

    -- The member is empty where the sighting holds for all.
    ALTER TABLE symbol_sightings ADD member text NOT NULL DEFAULT '', DROP CONSTRAINT symbol_sightings_pkey,
      ADD PRIMARY KEY (symbol_id, seen_on, product, maturity_date, member);
  `;
}
