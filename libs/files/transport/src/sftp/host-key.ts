import { createHash, createHmac } from 'node:crypto';
import { TransportError } from '../error.js';

interface Pin {
  fingerprint: string;
  /** Known only where the key itself is given. */
  type?: string;
  /** The first field of a known_hosts line. Without it, the pin is for any host. */
  hosts?: string;
  revoked?: boolean;
}

const FINGERPRINT = /^SHA256:[A-Za-z\d+/]{43}=?$/;
const KEY_LINE = /^(?:(@revoked)\s+)?(?:([^\s@]\S*)\s+)??((?:ssh|ecdsa)-\S+)\s+(AAAA[A-Za-z\d+/]+=*)(?:\s|$)/;

/** A public key in SSH's wire form, as `ssh-keygen -l` prints it. */
export function hostKeyFingerprint(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}

/** The wire form starts with its length and its name. */
export function keyType(key: Buffer): string {
  return key.length < 4 ? '' : key.toString('latin1', 4, 4 + key.readUInt32BE());
}

/** Whether it is a fingerprint, a public key or a line of known_hosts. */
export const isHostKeyPin = (line: string): boolean => parsePin(line) !== undefined;

function parsePin(text: string): Pin | undefined {
  const line = text.trim();
  if (FINGERPRINT.test(line)) return { fingerprint: line.replace(/=$/, '') };
  const [, marker, hosts, type, encoded = ''] = KEY_LINE.exec(line) ?? [];
  const key = Buffer.from(encoded, 'base64');
  if (!type || keyType(key) !== type) return undefined;
  return { fingerprint: hostKeyFingerprint(key), type, hosts, revoked: Boolean(marker) };
}

/** The keys that one server may show. Lines that are no pin, such as comments, are passed over. */
export class Pins {
  private readonly all: Pin[];
  private readonly trusted: Pin[];

  constructor(lines: readonly string[], host: string, port: number) {
    this.all = lines.flatMap((line) => parsePin(line) ?? []);
    const pinsFor = (name: string) =>
      this.all.filter(({ hosts, revoked }) => !revoked && hosts && names(hosts, name.toLowerCase()));
    const withPort = pinsFor(`[${host}]:${port}`);
    // As in OpenSSH, a line without a port serves where none has the port.
    this.trusted = [...(withPort.length ? withPort : pinsFor(host)), ...this.all.filter(({ hosts }) => !hosts)];
  }

  admits(key: Buffer): boolean {
    const isIt = ({ fingerprint }: Pin) => fingerprint === hostKeyFingerprint(key);
    return this.trusted.some(isIt) && !this.all.some((pin) => pin.revoked && isIt(pin));
  }

  hasKeyOf(type: string): boolean {
    return this.trusted.some((pin) => pin.type === type);
  }

  /** A fingerprint does not say what type its key is. */
  mayHaveKeyOf(type: string): boolean {
    return this.trusted.some((pin) => (pin.type ?? type) === type);
  }

  refusal(offered: Buffer[]): TransportError {
    const unpinned = this.all.length ? 'none of the known_hosts lines is for this host' : 'no host key is pinned';
    const fault = this.trusted.length ? 'its host key is not one of those pinned, or is revoked' : unpinned;
    const keys = offered.map((key) => `${hostKeyFingerprint(key)} (${keyType(key)})`).join(' and ');
    return new TransportError('host-key', `${fault}. It offers ${keys}; pin that only once its owner has confirmed it`);
  }
}

function names(hosts: string, name: string): boolean {
  if (hosts.startsWith('|1|')) {
    const [, , salt = '', hash] = hosts.split('|');
    return createHmac('sha1', Buffer.from(salt, 'base64')).update(name).digest('base64') === hash;
  }
  const matching = hosts.split(',').filter((pattern) => wildcard(pattern.replace(/^!/, '')).test(name));
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}

function wildcard(pattern: string): RegExp {
  const literal = pattern.replace(/[\\^$.+()[\]{}|]/g, '\\$&');
  return new RegExp(`^${literal.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'i');
}
