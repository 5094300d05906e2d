import { decodePath } from '../../content/page-id.js';

/** Counted after decoding, so that a long slug in any script is as good as one in ASCII. */
export const MAX_PATH_CHARACTERS = 2048;
/** The URL and the headers together. */
export const MAX_HEAD_BYTES = 2 ** 16;

/** The part of a request's URL that is the site's business. */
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
