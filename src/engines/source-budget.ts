import { PageLookupError } from '../errors.js';
import { MAX_NESTING, MAX_SOURCE_BYTES } from '../template/limits.js';
import type { SourceLocation } from '../template/source/location.js';

/** Adds up the size of a template and its includes, and throws when it passes the limit. */
export class SourceBudget {
  #spent = 0;

  get spent(): number {
    return this.#spent;
  }

  spend(bytes: number): void {
    this.#spent += bytes;
    if (this.#spent <= MAX_SOURCE_BYTES) return;
    const message =
      'With its includes the template grows past the limit of 8 MB. Use a loop for the parts that repeat.';
    throw new PageLookupError('LIMIT_EXCEEDED', message);
  }
}

/** `depth` includes the block that is being opened. */
export function checkBlockDepth(depth: number): void {
  if (depth <= MAX_NESTING) return;
  throw new PageLookupError('LIMIT_EXCEEDED', `Blocks are nested over ${MAX_NESTING} levels deep. Flatten them.`);
}

/** `location` is that of the tag that includes one more file. */
export function checkIncludeDepth(location: SourceLocation): void {
  let files = 2;
  for (let from = location.includedAt; from; from = from.includedAt) files++;
  if (files > MAX_NESTING) throw includeDepthError();
}

export function includeDepthError(): PageLookupError {
  const message = `Includes are nested over ${MAX_NESTING} files deep. Does a file include itself?`;
  return new PageLookupError('LIMIT_EXCEEDED', message);
}
