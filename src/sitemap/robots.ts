import type { SiteUrls } from '../content/site-urls.js';

/** The `robots.txt` of a site that has none in `public/`. */
export function robotsTxt(urls: SiteUrls, hasSitemap: boolean): string {
  return `User-agent: *\nAllow: /\n${hasSitemap ? `\nSitemap: ${urls.absolute('sitemap.xml')}\n` : ''}`;
}
