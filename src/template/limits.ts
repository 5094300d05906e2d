import { PageLookupError } from '../errors.js';

/** Of a template with all that it includes, each inclusion counted. */
export const MAX_SOURCE_BYTES = 8 * 1024 * 1024;

/** Of blocks within blocks, and of includes within includes. */
export const MAX_NESTING = 100;

export function checkSourceSize(bytes: number, file: string | undefined): void {
  if (bytes <= MAX_SOURCE_BYTES) return;
  const message = `The template has ${bytes} bytes, over the limit of 8 MB. Move its bulk into parameters or files of its own.`;
  throw new PageLookupError('LIMIT_EXCEEDED', message, { file });
}
