import { PageLookupError } from '../errors.js';
import { MAX_NESTING, MAX_SOURCE_BYTES } from '../template/limits.js';
import type { Site } from '../template/source/location.js';

/** Counts a template's text with all that it includes, and refuses to go past the limit. */
export class SourceBudget {
  #spent = 0;

  get spent(): number {
    return this.#spent;
  }

  spend(bytes: number): void {
    this.#spent += bytes;
    if (this.#spent <= MAX_SOURCE_BYTES) return;
    const message = 'With its includes the template grows past the limit of 8 MB. Use a loop for what repeats.';
    throw new PageLookupError('LIMIT_EXCEEDED', message);
  }
}

/** `depth` counts the block that is being opened. */
export function checkBlockDepth(depth: number): void {
  if (depth <= MAX_NESTING) return;
  throw new PageLookupError('LIMIT_EXCEEDED', `Blocks are nested over ${MAX_NESTING} deep. Flatten them.`);
}

/** `site` is the tag that includes one more file. */
export function checkIncludeDepth(site: Site): void {
  let files = 2;
  for (let from = site.includedAt; from; from = from.includedAt) files++;
  if (files > MAX_NESTING) throw nestedTooDeep();
}

export function nestedTooDeep(): PageLookupError {
  const message = `Includes are nested over ${MAX_NESTING} files deep. Does a file include itself?`;
  return new PageLookupError('LIMIT_EXCEEDED', message);
}
