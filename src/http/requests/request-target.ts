import { decodePath } from '../../content/page-id.js';

/** A path is counted after decoding, so that a slug in any script may be as long as one in ASCII. */
const MAX_PATH_CHARACTERS = 2048;
/** The limit for the URL and the headers together. */
export const MAX_HEAD_BYTES = 2 ** 16;

/** Why `requestTarget` refuses a URL, by the status that it gives. */
export const TARGET_FAULTS = {
  400: 'A path must be UTF-8, without a NUL.',
  414: `A path must be shorter than ${MAX_PATH_CHARACTERS} characters.`,
} as const;

/** The part of a request's URL that follows the site's own path. */
export interface RequestTarget {
  /** Decoded, without the leading slash. */
  readonly path: string;
  /** Empty, or with its `?`. */
  readonly query: string;
}

/** `depth` is how many segments the site's own path has. A number is the status that refuses the request. */
export function requestTarget(url: string, depth: number): RequestTarget | 400 | 414 {
  const mark = url.indexOf('?');
  let raw = mark < 0 ? url : url.slice(0, mark);
  if (!raw.startsWith('/')) raw = raw.replace(/^[a-z]+:\/\/[^/]*/i, '');
  const path = decodePath(
    depth === 0
      ? raw
      : `/${raw
          .split('/')
          .slice(depth + 1)
          .join('/')}`,
  );
  if ((path ?? raw).length >= MAX_PATH_CHARACTERS) return 414;
  return path === undefined ? 400 : { path, query: mark < 0 ? '' : url.slice(mark) };
}

export function depthOf(prefix: string): number {
  return prefix.split('/').filter(Boolean).length;
}
