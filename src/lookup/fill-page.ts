import { fileURLToPath } from 'node:url';
import { Language } from '../content/languages/language.js';
import type { PageRecord } from '../content/reading/pages.js';
import type { Row } from '../db/tables.js';
import type { TemplateDriver } from '../engines/engine.js';
import { RequestText } from '../template/marked-text.js';
import { RenderContext } from './render-context.js';
import type { Visit } from './visit.js';

export const BUILT_IN_TEMPLATES = fileURLToPath(new URL('templates', import.meta.url));

export interface Filled {
  readonly rendering: RenderContext;
  readonly template: TemplateDriver;
}

/** Loads and fills the template of a page from the database. */
export async function fillPage(visit: Visit, page: PageRecord): Promise<Filled> {
  if (page.internalId === visit.settings.status404) return fillNotFound(visit, page.pageId, page.language);
  const rendering = new RenderContext(visit, page, false);
  return { rendering, template: await rendering.fill(page.template) };
}

/**
 * Fills the not-found page. It tries the path's language, its fallbacks and `defaultLang`, and then our built-in page.
 */
export async function fillNotFound(visit: Visit, path: string, language?: Language): Promise<Filled> {
  const { reader, settings } = visit;
  const { languages } = reader;
  const missed = new RequestText(path);
  const wanted = [language ?? languages.ofPath(path), languages.find(settings.defaultLang)];
  for (const candidate of new Set(wanted.flatMap((one) => (one ? languages.chain(one) : [])))) {
    const page = await reader.pageByKey(candidate, settings.status404);
    if (!page) continue;
    const rendering = new RenderContext(visit, page, true, { [settings.msgParam]: missed });
    return { rendering, template: await rendering.fill(page.template) };
  }
  const page = { ...virtualPage(visit, path, 'pagelookup-not-found.tmpl'), language: new Language({ lang: 'en' }) };
  const rendering = new RenderContext(visit, page, true, { missed });
  return { rendering, template: await rendering.fill(page.template, { fallbackFolder: BUILT_IN_TEMPLATES }) };
}

/**
 * Makes the record of a page that the database lacks, such as a handler's or the search page, so smart objects work on
 * it.
 */
export function virtualPage(
  { reader, settings }: Visit,
  pageId: string,
  template: string,
  columns: Row = {},
): PageRecord {
  const { languages } = reader;
  const language =
    languages.ofPath(pageId) ??
    languages.find(settings.defaultLang) ??
    languages.all[0] ??
    new Language({ lang: settings.defaultLang });
  return { pageId, language, internalId: null, template, changefreq: null, position: undefined, columns };
}
