import { PageLookupError } from '../errors.js';

/** The largest size of a template together with its includes. A file counts each time it is included. */
export const MAX_SOURCE_BYTES = 8 * 1024 * 1024;

/** The deepest nesting of blocks or of includes. It also limits the steps and arguments in one dotted name. */
export const MAX_NESTING = 100;

export function checkSourceSize(bytes: number, file: string | undefined): void {
  if (bytes <= MAX_SOURCE_BYTES) return;
  const message = `The template has ${bytes} bytes, over the limit of 8 MB. Pass large content in as parameters, or serve it as separate files.`;
  throw new PageLookupError('LIMIT_EXCEEDED', message, { file });
}
