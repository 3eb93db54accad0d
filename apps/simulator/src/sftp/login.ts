import { createHash, generateKeyPairSync, timingSafeEqual } from 'node:crypto';
import ssh2, { type AuthContext, type AuthenticationType, type ParsedKey } from 'ssh2';
import type { Manners } from './manners.js';

export interface Login {
  username: string;
  password: string;
  authorizedKeys: ParsedKey[];
}

/** ECDSA, since ssh2's own Ed25519 generator now and then writes a key that it cannot read. */
export function generatePrivateKey(): string {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
  return privateKey.export({ type: 'sec1', format: 'pem' }).toString();
}

export function parseKey(text: string): ParsedKey {
  const key = ssh2.utils.parseKey(text);
  if (key instanceof Error) throw new RangeError('The key is in neither OpenSSH nor PEM form.');
  return key;
}

/** Answers logins, and counts the wrong passwords. */
export class Doorkeeper {
  /** In a row. Set it to 0 to unlock the account. */
  wrongPasswords = 0;

  constructor(
    private readonly login: Login,
    private readonly manners: Partial<Manners>,
  ) {}

  forOneClient(): (attempt: AuthContext) => void {
    let hasShownKey = false;
    return (attempt) => {
      const { login, lockAfter } = this.manners;
      const needsBoth = login === 'key-then-password';
      const wanted: AuthenticationType[] = needsBoth
        ? [hasShownKey ? 'password' : 'publickey']
        : ['publickey', 'password'];
      const isLocked = Boolean(lockAfter && this.wrongPasswords >= lockAfter);
      const passes = !isLocked && wanted.includes(attempt.method) && admits(this.login, attempt);
      if (attempt.method === 'password') this.wrongPasswords = passes ? 0 : this.wrongPasswords + 1;
      if (!passes) return attempt.reject(wanted);
      if (!needsBoth || attempt.method !== 'publickey' || !attempt.signature) return attempt.accept();
      hasShownKey = true;
      attempt.reject(['password'], true);
    };
  }
}

function admits(login: Login, attempt: AuthContext): boolean {
  if (attempt.username !== login.username) return false;
  if (attempt.method === 'password') return timingSafeEqual(digest(attempt.password), digest(login.password));
  if (attempt.method !== 'publickey') return false;

  const key = login.authorizedKeys.find((each) => each.getPublicSSH().equals(attempt.key.data));
  // With no signature, the client is only asking whether this key would do.
  if (!key || !attempt.signature || !attempt.blob) return key !== undefined;
  return key.verify(attempt.blob, attempt.signature, attempt.hashAlgo) === true;
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
