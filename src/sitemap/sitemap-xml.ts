import { escapeHtml } from '../template/escapes.js';
import type { SitemapEntry } from './sitemap-entries.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const NAMESPACE = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"';

export const URLSET_START = `${DECLARATION}<urlset ${NAMESPACE} xmlns:xhtml="http://www.w3.org/1999/xhtml">\n`;
export const URLSET_END = '</urlset>\n';

/** The `<url>` elements of one page. */
export function urlElements(entries: readonly SitemapEntry[]): string {
  const [first] = entries;
  if (!first) return '';
  const { changefreq, priority, alternates } = first;
  let shared = element('changefreq', changefreq) + element('priority', priority);
  for (const { hreflang, href } of alternates) {
    shared += `<xhtml:link rel="alternate" hreflang="${hreflang}" href="${escapeHtml(href)}"/>`;
  }
  return entries
    .map(({ loc, lastmod }) => `<url>${element('loc', loc)}${element('lastmod', lastmod)}${shared}</url>\n`)
    .join('');
}

export function indexXml(locations: readonly string[]): string {
  const parts = locations.map((loc) => `<sitemap>${element('loc', loc)}</sitemap>\n`);
  return `${DECLARATION}<sitemapindex ${NAMESPACE}>\n${parts.join('')}</sitemapindex>\n`;
}

function element(name: string, value: string | number | undefined): string {
  return value === undefined ? '' : `<${name}>${escapeHtml(String(value))}</${name}>`;
}
