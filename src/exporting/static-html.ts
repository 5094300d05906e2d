import { decodePath } from '../content/page-id.js';
import type { SiteUrls } from '../content/site-urls.js';
import { htmlLinks } from '../markdown/html/html-links.js';
import { htmlTokens } from '../markdown/html/html-tokens.js';
import { escapeHtml } from '../template/escapes.js';

/** The file that a plain web server gives for this path. A folder lets a page have children, and needs no set-up. */
export function fileOf(pageId: string): string {
  const path = pageId.replace(/^\/|\/$/g, '');
  if (/\.html?$/i.test(path)) return path;
  return path ? `${path}/index.html` : 'index.html';
}

/** A page that redirects by itself, since an export cannot tell a web server to do so. */
export function redirectPage(location: string, urls: SiteUrls): string {
  const [url, canonical] = [location, URL.parse(location, urls.origin)?.href ?? location].map(escapeHtml);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="refresh" content="0; url=${url}">
<link rel="canonical" href="${canonical}">
<title>Redirecting</title>
<a href="${url}">${url}</a>
</html>
`;
}

/**
 * Makes relative links start at the root. A web server adds a slash to a folder's URL, which would change their meaning.
 * `pagePath` is the page's URL from the root. Bytes stay as they are, whatever their charset.
 */
export function anchorLinks(body: Buffer, pagePath: string): Buffer {
  const html = body.toString('latin1');
  const folder = pagePath.slice(0, pagePath.lastIndexOf('/') + 1);
  let [anchored, copied] = ['', 0];
  for (const { tag, url, offset } of htmlLinks(html)) {
    if (tag === 'base') return body;
    if (/^([/\\#?]|[a-z][a-z\d+.-]*:)/i.test(url)) continue;
    anchored += html.slice(copied, offset) + folder;
    copied = offset;
  }
  return Buffer.from(anchored + html.slice(copied), 'latin1');
}

/** The decoded paths within the site that a page links to, if they have accents that can be composed in two ways. */
export function* accentedLinks(body: Buffer, pageId: string, urls: SiteUrls): Generator<string> {
  const from = urls.absolute(pageId);
  for (const link of htmlLinks(body.toString())) {
    const url = URL.parse(link.url, from);
    if (url?.origin !== urls.origin || !url.pathname.startsWith(`${urls.base}/`)) continue;
    const path = decodePath(url.pathname.slice(urls.base.length));
    if (path && path.normalize('NFC') !== path.normalize('NFD')) yield path;
  }
}

/** Whether a page names its charset within its first 1,024 bytes, which is as far as a browser looks. */
export function namesCharset(body: Buffer): boolean {
  return htmlTokens(body.toString('latin1', 0, 1024)).some(
    (token) =>
      token.kind === 'start' &&
      token.name === 'meta' &&
      token.attributes.some(({ name, value }) => name === 'charset' || /charset/i.test(value)),
  );
}
