import { LRUCache } from 'lru-cache';
import { shownPath } from '../content/collections/screen.js';
import { decodePath, foldPath } from '../content/page-id.js';
import { Reader } from '../content/reader.js';
import type { PageRecord } from '../content/reading/pages.js';
import type { Snapshot } from '../content/snapshot.js';
import { resolve } from '../lookup/resolve.js';
import { type HtmlLink, htmlLinks } from '../markdown/html/html-links.js';
import { htmlTokens } from '../markdown/html/html-tokens.js';
import { hiddenBy } from '../site/hidden-pages.js';
import { publicFile } from '../site/public-files.js';
import type { Site } from '../site/site.js';
import type { Findings, Problem } from './findings.js';
import type { FragmentCheck } from './fragment-check.js';

/** What a link leads to. A file, a route and another host all count as `fine`. */
type Target =
  | { readonly kind: 'page'; readonly pageId: string; readonly internalId: number | null }
  | { readonly kind: 'moved'; readonly pageId: string }
  | { readonly kind: 'fine' | 'missing' | 'outside' };

/** Follows the links of rendered pages within the site. It sends no request, so links to other hosts go unchecked. */
export class LinkCheck {
  /** The internalIds that a page with another internalId links to. */
  readonly linked = new Set<number | null>();
  private readonly targets = new LRUCache<string, Target>({ max: 20_000 });

  constructor(
    private readonly site: Site,
    private readonly snapshot: Snapshot,
    private readonly findings: Findings,
    private readonly fragments: FragmentCheck,
  ) {}

  async check(page: PageRecord, html: string): Promise<void> {
    let from = this.site.urls.absolute(page.pageId);
    const tokens = htmlTokens(html);
    this.fragments.addPage(page.pageId, tokens);
    for (const link of htmlLinks(html, tokens)) {
      if (link.tag === 'base') {
        from = URL.parse(link.url, from)?.href ?? from;
        continue;
      }
      const key = /^(\/|https?:)/.test(link.url) ? link.url : `${from} ${link.url}`;
      let target = this.targets.get(key);
      if (!target) {
        target = await this.follow(link.url, from);
        this.targets.set(key, target);
      }
      if (target.kind === 'page' && target.internalId !== page.internalId) this.linked.add(target.internalId);
      const hash = link.tag === 'a' ? link.url.indexOf('#') : -1;
      const leadsTo = hash === 0 ? page : target.kind === 'page' ? target : undefined;
      if (hash >= 0 && leadsTo) this.fragments.addLink(page.pageId, leadsTo.pageId, link.url.slice(hash + 1));
      const problem = this.problemWith(link, target);
      if (problem) this.findings.add(problem, page.pageId);
    }
  }

  private async follow(link: string, from: string): Promise<Target> {
    const { site, snapshot } = this;
    const { origin, base } = site.urls;
    const url = URL.parse(link, from);
    if (!url || url.protocol === 'page:') return { kind: 'missing' };
    if (url.origin !== origin || link.startsWith('#')) return { kind: 'fine' };
    if (!`${url.pathname}/`.startsWith(`${base}/`)) return { kind: link.startsWith('http') ? 'fine' : 'outside' };

    const path = decodePath(url.pathname.slice(base.length));
    if (path === undefined) return { kind: 'missing' };
    if (isRoute(site, path) || (await site.media.find(snapshot.queries, path))) return { kind: 'fine' };
    const settings = site.locations.settingsFor(path);
    const found = await resolve(new Reader(snapshot), settings, path);
    if (found.kind === 'miss') return { kind: 'missing' };
    if (found.kind === 'feed') return { kind: 'fine' };
    if (found.kind === 'redirect')
      return found.why === 'moved' ? { kind: 'moved', pageId: found.pageId } : { kind: 'fine' };
    const [pageId, { internalId }] = [shownPath(found.page), found.page];
    return internalId === settings.status404 ? { kind: 'missing' } : { kind: 'page', pageId, internalId };
  }

  private problemWith({ tag, url }: HtmlLink, target: Target): Problem | undefined {
    if (target.kind === 'page' || target.kind === 'fine') return undefined;
    const shown = decodePath(`/${url}`) ?? url;
    if (target.kind === 'moved') {
      const message = `The link ${shown} works only through a redirect. Link to /${target.pageId} instead.`;
      return { severity: 'warning', code: 'moved-link', message };
    }
    if (target.kind === 'outside') {
      const message = `The link ${shown} leaves ${this.site.urls.base}, where the site lives. In a template, put href.base before it.`;
      return { severity: 'warning', code: 'outside-link', message };
    }
    const namesPage = /^page:|\.(md|markdown)([?#]|$)/i.test(url);
    const lack = namesPage ? 'a page that is missing, a draft, or outside its dates' : 'no page or file';
    return tag === 'img' || tag === 'source'
      ? {
          severity: 'error',
          code: 'broken-image',
          message: `The image ${shown} is neither in public/ nor uploaded.`,
        }
      : { severity: 'error', code: 'broken-link', message: `The link ${shown} leads to ${lack}.` };
  }
}

/** Whether something that is no page answers at this path. */
function isRoute(site: Site, path: string): boolean {
  return site.handlers.has(foldPath(path)) || (hiddenBy(site, path) ?? publicFile(site.folder, path)) !== undefined;
}
