import { isDeepStrictEqual } from 'node:util';
import type { EntityManager } from 'typeorm';
import type { Finding } from '#libs/base/findings';
import { rows } from '../../platform/database/sql.js';
import { differs } from './check-records.js';
import { MOST_FINDINGS } from './check-trail.js';

type Rights = Record<string, unknown>;

/** Every entry of a key or a person holds its rights. `shutOut` names the action, and the column, that end them. */
const HOLDERS = [
  {
    subject: 'key',
    table: 'api_keys',
    shutOut: 'revoked',
    more: `'expiresAt', to_char(expires_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`,
  },
  { subject: 'person', table: 'people', shutOut: 'disabled', more: `'signsInWith', signs_in_with` },
];

/** Else a key could be given a higher role, or be made, with no trace in the trail. */
export async function checkRights(db: EntityManager): Promise<Finding[]> {
  const found: Finding[] = [];
  for (const { subject, table, shutOut, more } of HOLDERS) {
    const holders = await rows<{ id: string; stored: Rights | null; said: Rights | null; isShutOut: boolean | null }>(
      db,
      `SELECT id, stored, said, "isShutOut" FROM (
         SELECT id::text, json_build_object(
           'name', name, 'role', role, 'members', members, $2::text, ${shutOut}_at IS NOT NULL, ${more}) AS stored
         FROM ${table}) AS kept
       FULL JOIN (
         SELECT subject_id AS id, (array_agg(data ORDER BY id DESC))[1] AS said,
                (array_agg(action = $2 ORDER BY id DESC) FILTER (WHERE action IN ($2, 'enabled')))[1] AS "isShutOut"
         FROM journal WHERE subject = $1 GROUP BY 1) AS trail USING (id)
       ORDER BY length(id), id`,
      [subject, shutOut],
    );
    for (const { id, stored, said, isShutOut } of holders) {
      const due: Rights = { ...said, [shutOut]: Boolean(isShutOut) };
      const fields = Object.keys(stored ?? {}).filter((field) => !isDeepStrictEqual(stored?.[field], due[field]));
      if (stored && !fields.length) continue;
      found.push(
        differs(subject, { id, stored: Boolean(stored), journaled: Boolean(said), fields: fields.join(', ') }),
      );
    }
  }
  return found.slice(0, MOST_FINDINGS);
}
