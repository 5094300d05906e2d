import { errorAt } from '../../template/source/location.js';
import type { Source } from '../../template/source/source.js';

/**
 * LiquidJS's parser takes quadratic time. It needs seconds for this many tags, and would need hours for 8 MB of them.
 */
const MAX_TAGS = 50_000;

/** Returns a file's text, or throws if it has too many tags to parse. */
export function checkedText(source: Source): string {
  let tags = 0;
  for (const { index: offset } of source.text.matchAll(/\{[{%]/g)) {
    if (++tags <= MAX_TAGS) continue;
    const message = `A Liquid file is limited to ${MAX_TAGS} tags and outputs. Use a loop for the parts that repeat.`;
    throw errorAt({ source, offset }, 'LIMIT_EXCEEDED', message);
  }
  return source.text;
}
