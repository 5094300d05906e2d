import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

export const MIN_PASSWORD_LENGTH = 8;
export const MAX_PASSWORD_LENGTH = 1000;

/** These are scrypt's N, r and p: three passes over 32 MB. Each hash records its own cost, so this can be raised. */
const COST = [2 ** 15, 8, 3];
const KEY_BYTES = 32;

export function isValidPassword(password: string): boolean {
  const { length } = [...password];
  return length >= MIN_PASSWORD_LENGTH && length <= MAX_PASSWORD_LENGTH;
}

/** The result has the form `scrypt$N$r$p$salt$key`. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('base64url');
  return ['scrypt', ...COST, salt, (await derive(password, salt, COST)).toString('base64url')].join('$');
}

/**
 * Checks a password. It takes just as long without a stored hash, so that the time does not reveal which users exist.
 */
export async function verifyPassword(password: string, stored: string | undefined): Promise<boolean> {
  const [, N, r, p, salt = '', key = ''] = /^scrypt\$(\d+)\$(\d+)\$(\d+)\$(.+)\$(.+)$/.exec(stored ?? '') ?? [];
  const derived = await derive(password, salt, key ? [N, r, p].map(Number) : COST);
  const expected = Buffer.from(key, 'base64url');
  return expected.length === KEY_BYTES && timingSafeEqual(derived, expected);
}

function derive(password: string, salt: string, [N = 0, r = 0, p]: readonly number[]): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // The password is normalised, because keyboards differ in how they compose an accented letter.
    scrypt(password.normalize('NFKC'), salt, KEY_BYTES, { N, r, p, maxmem: 256 * N * r }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}
