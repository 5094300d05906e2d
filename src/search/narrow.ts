import { z } from 'zod';
import { keys, validate } from '../config/validate.js';
import { messageOf, PageLookupError } from '../errors.js';
import type { AskedSearch, Narrowing, SearchConfig } from './search-config.js';

const value = z.union([z.string(), z.number()]);

const narrowing = keys({
  keywords: z.string(),
  filters: z.record(z.string(), z.union([value, z.array(value)], 'expected a value, or a list of them')),
  under: z.array(z.string()),
  notUnder: z.array(z.string()),
}).partial();

/** Asks the site's own function. Its answer is checked, because a misspelt key would show what it meant to hide. */
export async function narrow(config: SearchConfig, asked: AskedSearch): Promise<Narrowing> {
  const verdict = (await config.narrow?.(asked)) ?? true;
  if (verdict === true) return {};
  if (verdict === false || typeof verdict === 'string') {
    throw new PageLookupError('SEARCH_REFUSED', verdict || 'This search is not allowed.');
  }
  try {
    return validate(narrowing, verdict);
  } catch (cause) {
    const message = `The function "search.narrow" gave a wrong answer. ${messageOf(cause)}`;
    throw new PageLookupError('CONFIG_INVALID', message, { cause });
  }
}
