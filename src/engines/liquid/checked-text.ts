import { errorAt } from '../../template/source/location.js';
import type { Source } from '../../template/source/source.js';

/** LiquidJS's parser takes quadratic time: seconds for this many, and hours for a file of 8 MB. */
const MAX_TAGS = 50_000;

/** A file's text, unless it has too many tags to parse. */
export function checkedText(source: Source): string {
  let tags = 0;
  for (const { index: offset } of source.text.matchAll(/\{[{%]/g)) {
    if (++tags <= MAX_TAGS) continue;
    const message = `A Liquid file is limited to ${MAX_TAGS} tags and outputs. Use a loop for what repeats.`;
    throw errorAt({ source, offset }, 'LIMIT_EXCEEDED', message);
  }
  return source.text;
}
