import fs from 'node:fs';
import { codeOf, messageOf } from '../../errors.js';
import { invalidOption } from './address.js';

/** The text of the certificate, key or revocation list in the file that an option names. */
export function readPem(option: string, file: string | undefined): string | undefined {
  if (!file) return undefined;
  try {
    return fs.readFileSync(file, 'utf8');
  } catch (error) {
    throw invalidOption(option, `names a file that cannot be read: ${messageOf(error)}`);
  }
}

/** Connects in the first of these ways that works, such as with TLS and then without. The error has every reason. */
export async function firstThatConnects<Way, T>(ways: readonly Way[], open: (way: Way) => Promise<T>): Promise<T> {
  const errors: unknown[] = [];
  for (const way of ways) {
    try {
      return await open(way);
    } catch (error) {
      errors.push(error);
    }
  }
  const reasons = new Set(errors.map((error) => messageOf(error) || codeOf(error)));
  throw reasons.size === 1 ? errors[0] : new AggregateError(errors, [...reasons].join('; on the second try: '));
}
