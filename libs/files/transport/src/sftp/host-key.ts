import { createHash } from 'node:crypto';
import { TransportError } from '../error.js';

/** A public key in SSH's wire form, as `ssh-keygen -l` prints it. */
export function hostKeyFingerprint(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}

export function hostKeyRefusal(key: Buffer, pins: readonly string[]): TransportError | undefined {
  const offered = hostKeyFingerprint(key);
  if (pins.some((pin) => pin.trim().replace(/=+$/, '') === offered)) return undefined;
  const fault = pins.length ? 'its host key is not one of those pinned' : 'no host key is pinned';
  return new TransportError(
    'host-key',
    `${fault}. It offers ${offered}; pin that only once its owner has confirmed it`,
  );
}
