import { createHash, createHmac } from 'node:crypto';
import type { AuditSettings } from './audit.settings.js';

const HASH_BYTES = 32;

/** The most entries in one seal. The database's trigger notes no more at a time. */
export const SEAL_SIZE = 1000;

/** The end of the chain. It vouches for every entry up to its position. */
export interface Head {
  position: number;
  hash: string;
}

export const EMPTY_CHAIN: Head = { position: 0, hash: '0'.repeat(2 * HASH_BYTES) };

export const headText = ({ position, hash }: Head): string => `${position}:${hash}`;

export interface Entries {
  entryIds: string[];
  /** One SHA-256 after another, in the order of the ids. */
  entryHashes: Buffer;
}

export interface Seal extends Entries {
  firstPosition: number;
  lastPosition: number;
  sealedAt: Date;
  hash: string;
}

export const headOf = ({ lastPosition, hash }: Seal): Head => ({ position: lastPosition, hash });

/** SQL: what is hashed of an entry. It must stay as the trigger `note_unsealed` has it. */
export const ENTRY_FIELDS =
  'json_build_array(id::text, extract(epoch FROM at)::text, actor, subject, subject_id, action, member, reason, data::text)';

/** Worked out here, since a function in the database could have been changed along with the entry. */
export function isEntryIntact({ entryHashes }: Entries, index: number, fields: (string | null)[]): boolean {
  const sealed = entryHashes.subarray(index * HASH_BYTES, (index + 1) * HASH_BYTES);
  return createHash('sha256').update(JSON.stringify(fields)).digest().equals(sealed);
}

/** Seals the entries in order, in as few seals as will hold them. */
export function extend(head: Head, waiting: Entries[], sealedAt: Date, settings: AuditSettings['audit']): Seal[] {
  const ids = waiting.flatMap(({ entryIds }) => entryIds);
  const hashes = Buffer.concat(waiting.map(({ entryHashes }) => entryHashes));
  const seals: Seal[] = [];
  for (let start = 0; start < ids.length; start += SEAL_SIZE) {
    const end = Math.min(start + SEAL_SIZE, ids.length);
    const content = {
      firstPosition: head.position + start + 1,
      lastPosition: head.position + end,
      entryIds: ids.slice(start, end),
      entryHashes: hashes.subarray(start * HASH_BYTES, end * HASH_BYTES),
      sealedAt,
    };
    const [key] = keysAt(content.lastPosition, settings);
    seals.push({ ...content, hash: sealHash(seals.at(-1)?.hash ?? head.hash, content, key) });
  }
  return seals;
}

export function follows(seal: Seal, before: Head, settings: AuditSettings['audit']): boolean {
  const fits = (key?: string) => sealHash(before.hash, seal, key) === seal.hash;
  return seal.firstPosition === before.position + 1 && keysAt(seal.lastPosition, settings).some(fits);
}

/** The settings say which seals need a key. If the seals said so themselves, a forger could say that none does. */
function keysAt(position: number, { key, keyFrom, formerKeys }: AuditSettings['audit']): (string | undefined)[] {
  return key && position >= keyFrom ? [key, ...formerKeys] : [undefined];
}

function sealHash(previous: string, seal: Omit<Seal, 'hash'>, key?: string): string {
  const { firstPosition, lastPosition, sealedAt, entryIds, entryHashes } = seal;
  return (key ? createHmac('sha256', key) : createHash('sha256'))
    .update(JSON.stringify([previous, firstPosition, lastPosition, sealedAt, entryIds]))
    .update(entryHashes)
    .digest('hex');
}
