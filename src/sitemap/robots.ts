import type { SiteUrls } from '../content/site-urls.js';

/** The `robots.txt` of a site that has none in `public/`. */
export function robotsTxt(urls: SiteUrls): string {
  return `User-agent: *\nAllow: /\n\nSitemap: ${urls.absolute('sitemap.xml')}\n`;
}
