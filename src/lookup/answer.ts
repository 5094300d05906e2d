import { encodeHtml } from '../config/charset.js';
import type { Collection } from '../content/collections/reading/collections.js';
import { shownPath } from '../content/collections/screen.js';
import { foldPath } from '../content/page-id.js';
import type { PageRecord } from '../content/reading/pages.js';
import { type Filled, fillNotFound, fillPage, virtualPage } from './fill-page.js';
import { contentHeaders, type Freshness, freshnessOf, NO_CACHE } from './page-headers.js';
import { RenderContext } from './render-context.js';
import { resolve } from './resolve.js';
import { checkResult } from './site-code/check-result.js';
import type { Handler } from './site-code/extensions.js';
import { runHandler } from './site-code/run-handler.js';
import type { Visit } from './visit.js';

export interface Output {
  readonly kind: 'output';
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly freshness: Freshness;
  readonly body: Buffer;
  /** This says which later requests for the same path may be answered from the cache. */
  readonly reuse: 'any' | 'without query' | 'none';
}

/** The result of a request for a path. `http/` turns it into a reply, `export` into a file. */
export type Answer =
  | Output
  | {
      readonly kind: 'redirect';
      readonly status: number;
      readonly location: string;
      readonly keepQuery: boolean;
      readonly headers?: Readonly<Record<string, string>>;
    }
  | { readonly kind: 'wrong method'; readonly allow: string }
  /** No page was found, and `handleNotFound` is off. */
  | { readonly kind: 'unhandled' };

/** Answers a request for a decoded path. `tags` gives the visitor's languages, the best first. */
export async function answer(visit: Visit, path: string, tags?: () => readonly string[]): Promise<Answer> {
  const { site, reader, settings, request } = visit;
  const reads = !request || request.method === 'GET' || request.method === 'HEAD';
  const resolution = await resolve(reader, settings, path, tags);
  let page = resolution.kind === 'page' ? resolution.page : undefined;
  // A screen of a collection goes to the section's handler, unless it has one of its own.
  if (page?.screen && site.handlers.has(foldPath(path))) page = undefined;

  // A handler answers its exact path. Other spellings of that path redirect to it, unless they lead to a page.
  let named = site.handlers.size > 0 ? site.handlers.get(foldPath(page?.pageId ?? path)) : undefined;
  // While a page is not published, its handler does not answer either.
  if (named && resolution.kind === 'miss' && (await reader.isTaken(named.pageId))) named = undefined;
  if (named && (page || named.pageId === path.normalize())) {
    if (!reads && request.method !== 'POST') return { kind: 'wrong method', allow: 'GET, HEAD, POST' };
    return handled(
      visit,
      named.handler,
      page ?? virtualPage(visit, named.pageId, named.pageId + settings.templateSuffix),
    );
  }
  if (resolution.kind === 'miss') {
    if (named)
      return { kind: 'redirect', status: reads ? 301 : 308, location: site.urls.path(named.pageId), keepQuery: true };
    return settings.handleNotFound ? outputOf(await fillNotFound(visit, path), false) : { kind: 'unhandled' };
  }
  if (resolution.kind === 'page') {
    if (!reads) return { kind: 'wrong method', allow: 'GET, HEAD' };
    return outputOf(await fillPage(visit, resolution.page), shownPath(resolution.page) === path);
  }
  if (resolution.kind === 'feed') {
    return reads ? feed(visit, resolution.page, resolution.collection) : { kind: 'wrong method', allow: 'GET, HEAD' };
  }
  const { pageId, why } = resolution;
  if (!reads && !site.handlers.has(foldPath(pageId))) return { kind: 'wrong method', allow: 'GET, HEAD' };
  const status = reads ? (why === 'moved' ? 301 : 302) : 308;
  const headers = why === 'language' ? { vary: 'Accept-Language' } : undefined;
  return { kind: 'redirect', status, location: site.urls.path(pageId), keepQuery: true, headers };
}

/** Renders a filled page. It is `reusable` only at its own path, since countless other spellings would crowd a cache. */
export async function outputOf({ rendering, template }: Filled, reusable: boolean): Promise<Output> {
  return output(rendering, await rendering.output(template), reusable && !rendering.notFound);
}

function output(rendering: RenderContext, text: string, reusable: boolean): Output {
  const { site, settings, notFound, keptBy, ranCode } = rendering;
  return {
    kind: 'output',
    status: notFound ? 404 : 200,
    headers: contentHeaders(rendering),
    freshness: site.preview ? NO_CACHE : freshnessOf(rendering),
    body: encodeHtml(site.preview ? site.preview(text) : text, settings.charset),
    reuse: reusable && keptBy === 'anyone' ? (ranCode ? 'without query' : 'any') : 'none',
  };
}

/** A feed is always in UTF-8, and changes with every new item, whatever its section's `changefreq` says. */
async function feed(visit: Visit, section: PageRecord, collection: Collection): Promise<Output> {
  const { collectionFeed } = await import('../feeds/collection-feed.js');
  const rendering = new RenderContext(visit, { ...section, changefreq: null }, false);
  const body = Buffer.from(await collectionFeed(rendering, collection, visit.settings.removed));
  const made = output(rendering, '', true);
  return { ...made, headers: { ...made.headers, 'content-type': 'application/atom+xml; charset=utf-8' }, body };
}

async function handled(visit: Visit, handler: Handler, page: PageRecord): Promise<Answer> {
  const posted = visit.request?.method === 'POST';
  const rendering = new RenderContext(visit, page, false);
  const result = await runHandler(rendering, handler, { templateName: page.template });
  checkResult(page.pageId, result);
  const { redirect, content = '', status, headers } = result;
  const own = Object.fromEntries(Object.entries(headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]));
  if (redirect !== undefined) {
    const location = /^(\/|https?:\/\/)/i.test(redirect) ? redirect : pathWithQuery(visit, redirect);
    return { kind: 'redirect', status: status ?? (posted ? 303 : 302), location, keepQuery: false, headers: own };
  }
  if (posted || !handler.cacheable || 'set-cookie' in own) rendering.keptBy = 'nobody';
  const made = output(rendering, content, (status ?? 200) === 200 && shownPath(page) === visit.request?.path);
  const html = /^text\/html/.test(own['content-type'] ?? 'text/html');
  return {
    ...made,
    status: status ?? 200,
    headers: { ...made.headers, ...own },
    body: html ? made.body : Buffer.from(content),
  };
}

function pathWithQuery({ site }: Visit, target: string): string {
  const [, pageId = '', rest = ''] = /^([^?#]*)(.*)$/s.exec(target) ?? [];
  return site.urls.path(pageId) + rest;
}
