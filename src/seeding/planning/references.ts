import { foldPath } from '../../content/page-id.js';
import type { TableName } from '../../content/writing/keys.js';
import type { Findings } from '../findings.js';
import type { PageKey } from '../lock/lock.js';
import type { LanguageList } from './language-list.js';
import { type PageIndex, pathOf } from './page-index.js';
import { placeOf, type SeedRow } from './seed-row.js';

/** The site as it will be once it is seeded. */
export interface Prospect {
  readonly languages: LanguageList;
  readonly pages: PageIndex;
  readonly defaultLang: string;
  readonly origin: string | undefined;
  hasId(id: number): boolean;
  hasPage(page: PageKey): Promise<boolean>;
}

/**
 * Normalises a row's language to the site's spelling, and turns the pageIds that it names into ids. Returns false if
 * that fails.
 */
export async function resolveReferences(
  table: TableName,
  given: SeedRow,
  site: Prospect,
  faults: Findings,
): Promise<boolean> {
  const { row } = given;
  if (typeof row.lang === 'string') row.lang = site.languages.spell(row.lang);
  if (table === 'redirects') return resolveRedirect(given, site, faults);
  if (table === 'pages' || typeof row.internalId !== 'string') return true;
  const page = await site.pages.find(row.internalId);
  given.reference = row.internalId;
  if (page) row.internalId = page.internalId;
  else
    faults.add(
      placeOf(given, 'internalId'),
      `There is no page "${row.internalId}". Give a page's id, or a pageId such as en/about.`,
    );
  return page !== undefined;
}

/** Turns a redirect's `from` and `to` into the table's columns `path`, `lang` and `internalId`. */
async function resolveRedirect(given: SeedRow, site: Prospect, faults: Findings): Promise<boolean> {
  const { row } = given;
  const { from = null, lang = null } = row;
  const to = String(row.to ?? row.internalId ?? '');
  const refuse = (column: string, message: string): false => {
    faults.add(placeOf(given, column), message);
    return false;
  };
  if (from === null || to === '') return refuse('from', 'A redirect needs "from", the old path, and "to", the page.');
  const path = foldPath(pathOf(String(from)));
  if (/^([a-z]+:)?\/\//i.test(to) && URL.parse(to)?.origin !== site.origin) {
    return refuse('to', `A redirect leads to a page of this site, not to "${to}".`);
  }

  let page = row.to ? await site.pages.find(to) : undefined;
  if (!page && /^\d+$/.test(to)) {
    page = {
      internalId: Number(to),
      lang: site.languages.find(path.split('/')[0] ?? '') ?? site.languages.spell(site.defaultLang),
    };
  }
  if (!page) return refuse('to', `There is no page "${to}" to redirect to.`);
  page = { internalId: page.internalId, lang: String(lang ?? page.lang) };
  if (!(await site.hasPage(page)))
    return refuse('to', `There is no page "${to}" in the language "${page.lang}" to redirect to.`);

  if (!/^\d+$/.test(to)) given.reference = to;
  delete row.from;
  delete row.to;
  Object.assign(row, { path }, page);
  return true;
}
