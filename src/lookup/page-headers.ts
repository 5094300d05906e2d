import { LIFETIMES } from '../content/changefreq.js';
import type { RenderContext } from './render-context.js';

/** How a finished page may be kept by others. */
export interface Freshness {
  readonly cacheControl: string;
  /** Seconds from now until `Expires`, if it has that header. */
  readonly expiresIn?: number;
}

export const ALWAYS_ASK: Freshness = { cacheControl: 'no-cache' };

export function freshnessOf({ page, settings, notFound, keptBy }: RenderContext): Freshness {
  if (notFound && keptBy === 'anyone') return ALWAYS_ASK;
  if (notFound || keptBy === 'nobody') return { cacheControl: 'private, no-cache' };
  const scope = keptBy === 'visitor' ? 'private, ' : '';
  const expiresIn = settings.expiry ? LIFETIMES.get(String(page.changefreq).toLowerCase()) : undefined;
  return {
    cacheControl: scope + (expiresIn === undefined ? 'no-cache' : `max-age=${Math.max(0, expiresIn)}`),
    expiresIn,
  };
}

export function expiresHeader(expiresIn: number): string {
  return new Date(Date.now() + expiresIn * 1000).toUTCString();
}

/** The headers that say what a page is. */
export function contentHeaders({ page, settings }: RenderContext): Record<string, string> {
  return { 'content-type': `text/html; charset=${settings.charset}`, 'content-language': page.language.tag };
}
