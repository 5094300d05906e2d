import type { Coding } from './content-coding.js';

/** The ETag is a strong one, so each coding of the same content needs its own. */
export function etagOf(digest: string, coding: Coding): string {
  return coding === 'identity' ? `"${digest}"` : `"${digest}-${coding}"`;
}

/** Whether an `If-None-Match` header says that the visitor already has the version with this ETag. */
export function isCurrent(header: string | undefined, etag: string): boolean {
  return header !== undefined && (header.includes(etag) || header.trim() === '*');
}
