import { createHash } from 'node:crypto';
import { isRefusal, type Transport, TransportError } from '#libs/files/transport';
import { type BatchEntity, bytesOf } from '../records/batch.entity.js';

/** What stands under a name, set against the batch's bytes. */
export type Sighting = 'absent' | 'same' | 'different';

export async function look(outbound: Transport, path: string, batch: BatchEntity): Promise<Sighting> {
  const { size, sha256 } = bytesOf(batch);
  const file = await outbound.stat(path);
  if (!file) return 'absent';
  if (file.size !== size) return 'different';
  const hash = createHash('sha256');
  try {
    for await (const bytes of outbound.read(path)) hash.update(bytes);
  } catch (error) {
    if (error instanceof TransportError && error.problem === 'not-found') return 'absent';
    throw error;
  }
  return hash.digest('hex') === sha256 ? 'same' : 'different';
}

/** Removes the batch's temporary file, and tells whether it was there. If it was, it has not been renamed and now never can be. */
export async function withdraw(outbound: Transport, { temporaryName, location }: BatchEntity): Promise<boolean> {
  return temporaryName !== null && location === outbound.location && outbound.remove(temporaryName);
}

/** For `.catch`, on a step that a mailbox need not allow. */
export function ifRefused(error: unknown): undefined {
  if (!isRefusal(error)) throw error;
}
