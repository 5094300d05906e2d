import type { Coding } from './content-coding.js';

/** Strong, so each coding of the same bytes has its own. */
export function etagOf(digest: string, coding: Coding): string {
  return coding === 'identity' ? `"${digest}"` : `"${digest}-${coding}"`;
}

/** Whether an `If-None-Match` header says that the visitor has this already. */
export function isCurrent(header: string | undefined, etag: string): boolean {
  return header !== undefined && (header.includes(etag) || header.trim() === '*');
}
