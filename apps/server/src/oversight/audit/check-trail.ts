import { Between, type EntityManager } from 'typeorm';
import type { Finding } from '#libs/base/findings';
import { rows } from '../../platform/database/sql.js';
import type { AuditSettings } from './audit.settings.js';
import {
  EMPTY_CHAIN,
  ENTRY_FIELDS,
  follows,
  type Head,
  headOf,
  headText,
  isEntryIntact,
  type Seal,
  SEAL_SIZE,
} from './chain.js';
import { findings } from './codes.js';
import { SealEntity } from './seal.entity.js';

/** Of one check. A trail that is wrong throughout must not fill the memory with saying so. */
export const MOST_FINDINGS = 100;

const GUARDS = ['journal.append_only', 'journal.note_unsealed', 'journal_seals.append_only'];

/** Every seal against the one before it, and every entry against its seal. */
export async function checkChain(db: EntityManager, head: Head, settings: AuditSettings['audit']): Promise<Finding[]> {
  const broken: Finding[] = [];
  const changed: Finding[] = [];
  let before = EMPTY_CHAIN;
  for await (const seals of sealsUpTo(db, head)) {
    for (const seal of seals) {
      if (broken.length < MOST_FINDINGS && !follows(seal, before, settings)) broken.push(brokenLink(seal, before));
      before = headOf(seal);
    }
    changed.push(...(await checkEntries(db, seals)).slice(0, MOST_FINDINGS - changed.length));
  }
  return [...broken, ...changed];
}

/** A few thousand entries at a time, whether a seal holds one or a thousand. */
async function* sealsUpTo(db: EntityManager, head: Head): AsyncGenerator<Seal[]> {
  const next =
    'SELECT last_position::float8 AS position FROM journal_seals WHERE last_position > $1 ORDER BY last_position LIMIT 1';
  for (let end = 0; end < head.position;) {
    const [{ position: start } = head] = await rows<Pick<Head, 'position'>>(db, next, [end]);
    end = Math.min(start + 4 * SEAL_SIZE, head.position);
    yield await db.find(SealEntity, { where: { lastPosition: Between(start, end) }, order: { lastPosition: 'ASC' } });
  }
}

function brokenLink({ firstPosition, lastPosition }: Seal, before: Head): Finding {
  const message =
    firstPosition > before.position + 1
      ? `The seals of positions ${before.position + 1} to ${firstPosition - 1} are missing.`
      : `The seal of positions ${firstPosition} to ${lastPosition} does not fit the chain. It was altered, or made with another audit key.`;
  return findings.error('chain-broken', `seal ${lastPosition}`, message);
}

async function checkEntries(db: EntityManager, seals: Seal[]): Promise<Finding[]> {
  const stored = await rows<{ id: string; fields: (string | null)[] }>(
    db,
    `SELECT id, ${ENTRY_FIELDS} AS fields FROM journal WHERE id = ANY($1)`,
    [seals.flatMap(({ entryIds }) => entryIds)],
  );
  const fieldsById = new Map(stored.map(({ id, fields }) => [id, fields]));
  return seals.flatMap((seal) =>
    seal.entryIds.flatMap((id, index) => {
      const fields = fieldsById.get(id);
      if (fields && isEntryIntact(seal, index, fields)) return [];
      const [code, fate] = fields ? (['entry-altered', 'altered'] as const) : (['entry-removed', 'removed'] as const);
      return findings.error(
        code,
        `entry ${id}`,
        `Entry ${id}, at position ${seal.firstPosition + index}, was ${fate}.`,
      );
    }),
  );
}

/** A chain that is whole may still have been cut short, or made anew. Only a head that was kept elsewhere tells. */
export async function checkKeptHead(db: EntityManager, kept?: string): Promise<Finding[]> {
  if (!kept || kept === headText(EMPTY_CHAIN)) return [];
  const select = 'SELECT FROM journal_seals WHERE last_position = $1 AND hash = $2';
  if ((await rows(db, select, kept.split(':'))).length) return [];
  const message = `The trail does not pass through ${kept}. It was cut short, sealed anew, or restored from an earlier backup.`;
  return [findings.error('head-not-found', 'head', message)];
}

/** One statement, so that it sees each entry either waiting or sealed. */
export async function checkInsertions(db: EntityManager): Promise<Finding[]> {
  const inserted = await rows<{ id: string }>(
    db,
    `SELECT id FROM journal
     EXCEPT (SELECT unnest(entry_ids) FROM journal_seals UNION ALL SELECT unnest(entry_ids) FROM journal_unsealed)
     ORDER BY 1 LIMIT ${MOST_FINDINGS}`,
  );
  return inserted.map(({ id }) =>
    findings.error(
      'entry-inserted',
      `entry ${id}`,
      `Entry ${id} is in no seal. It was inserted, or its seal was removed.`,
    ),
  );
}

export async function checkGuards(db: EntityManager): Promise<Finding[]> {
  const off = await rows<{ guard: string }>(
    db,
    `SELECT unnest($1::text[]) AS guard
     EXCEPT SELECT tgrelid::regclass || '.' || tgname FROM pg_trigger WHERE tgenabled IN ('O', 'A') ORDER BY 1`,
    [GUARDS],
  );
  return off.map(({ guard }) =>
    findings.error('trail-unguarded', guard, `The trigger ${guard} is switched off or gone.`),
  );
}
