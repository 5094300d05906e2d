import { LIFETIMES } from '../content/changefreq.js';
import type { RenderContext } from './render-context.js';

/** How browsers and proxies may cache a finished page. */
export interface Freshness {
  readonly cacheControl: string;
  /** Seconds from now until `Expires`, if it has that header. */
  readonly expiresIn?: number;
  /** The next scheduled moment of the site, in milliseconds since 1970. No lifetime may reach beyond it. */
  readonly validUntil?: number;
}

/** A browser may store the page, but must ask whether it has changed before each use. */
export const NO_CACHE: Freshness = { cacheControl: 'no-cache' };

export function freshnessOf({ page, settings, notFound, keptBy, reader }: RenderContext): Freshness {
  if (notFound && keptBy === 'anyone') return NO_CACHE;
  if (notFound || keptBy === 'nobody') return { cacheControl: 'private, no-cache' };
  const scope = keptBy === 'visitor' ? 'private, ' : '';
  const expiresIn = settings.expiry ? LIFETIMES.get(String(page.changefreq).toLowerCase()) : undefined;
  return {
    cacheControl: scope + (expiresIn === undefined ? 'no-cache' : `max-age=${Math.max(0, expiresIn)}`),
    expiresIn,
    validUntil: reader.validUntil,
  };
}

/** The freshness to send at this instant. A page is cached, so its lifetime can be shortened only when it is sent. */
export function freshnessNow(freshness: Freshness): Freshness {
  const { cacheControl, expiresIn, validUntil } = freshness;
  if (expiresIn === undefined || validUntil === undefined) return freshness;
  const left = Math.max(0, Math.floor((validUntil - Date.now()) / 1000));
  if (left >= expiresIn) return freshness;
  return { cacheControl: cacheControl.replace(/max-age=\d+/, `max-age=${left}`), expiresIn: left, validUntil };
}

export function expiresHeader(expiresIn: number): string {
  return new Date(Date.now() + expiresIn * 1000).toUTCString();
}

/** The headers that give a page's media type, charset and language. */
export function contentHeaders({ page, settings }: RenderContext): Record<string, string> {
  return { 'content-type': `text/html; charset=${settings.charset}`, 'content-language': page.language.tag };
}
