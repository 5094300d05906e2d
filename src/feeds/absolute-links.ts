import { urlsIn } from '../markdown/html/html-links.js';
import { htmlTokens } from '../markdown/html/html-tokens.js';
import { escapeHtml } from '../template/escapes.js';

/** Makes every link in the HTML of the page at `pageUrl` absolute, because a feed reader shows it somewhere else. */
export function absoluteLinks(html: string, pageUrl: string): string {
  let [result, copied] = ['', 0];
  for (const attribute of htmlTokens(html).flatMap((token) => (token.kind === 'start' ? token.attributes : []))) {
    const urls = urlsIn(html, attribute);
    if (urls.length === 0) continue;
    // A `srcset` has several URLs, with widths between them.
    let [value, rest] = ['', attribute.value];
    for (const { url } of urls) {
      const at = rest.indexOf(url);
      value += rest.slice(0, at) + (URL.parse(url, pageUrl)?.href ?? url);
      rest = rest.slice(at + url.length);
    }
    result += `${html.slice(copied, attribute.start)}${attribute.name}="${escapeHtml(value + rest)}"`;
    copied = attribute.end;
  }
  return result + html.slice(copied);
}
