import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** N, r and p: one of OWASP's settings for scrypt, at 32 MB. A hash names its own, so they can be raised. */
const COST = [2 ** 15, 8, 3];
const HASH_BYTES = 32;

function derive(password: string, salt: Buffer, [N, r, p]: number[]): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize('NFKC'), salt, HASH_BYTES, { N, r, p, maxmem: 2 ** 28 }, (error, hash) =>
      error ? reject(error) : resolve(hash),
    ),
  );
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const hash = await derive(password, salt, COST);
  return ['scrypt', COST.join(), salt.toString('base64'), hash.toString('base64')].join('$');
}

/** Takes as long without a stored hash, so that the time does not tell which names exist. */
export async function isPassword(password: string, stored?: string | null): Promise<boolean> {
  const [, cost = COST.join(), salt = '', hash] = stored?.split('$') ?? [];
  const derived = await derive(password, Buffer.from(salt, 'base64'), cost.split(',').map(Number));
  return hash !== undefined && timingSafeEqual(derived, Buffer.from(hash, 'base64'));
}

export const temporaryPassword = (): string => randomBytes(15).toString('base64url');
