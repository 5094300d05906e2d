import { z } from 'zod';
import { sortField } from '../../config/collections-config.js';
import { bodyOf, type ItemRow } from '../../content/collections/item-row.js';
import type { Collection } from '../../content/collections/reading/collections.js';
import { feedPath, idsOnScreen, screenCount, screenPath } from '../../content/collections/screen.js';
import { type Term, termKey } from '../../content/collections/terms.js';
import type { Row } from '../../db/tables.js';
import { virtualPage } from '../../lookup/fill-page.js';
import { RenderContext } from '../../lookup/render-context.js';
import type { Visit } from '../../lookup/visit.js';
import type { Site } from '../../site/site.js';
import { Html } from '../../template/marked-text.js';
import { endpoint } from './endpoint.js';

const termSchema = z.object({ field: z.string(), name: z.string(), url: z.string().nullable(), count: z.int() });

const itemSchema = z.object({
  pageId: z.string(),
  internalId: z.int(),
  url: z.string(),
  title: z.string().nullable(),
  fields: z.record(z.string(), z.union([z.string(), z.number(), z.null()])),
  terms: z.record(z.string(), z.array(z.string())),
});

export const collections = endpoint({
  path: '/collections/{name}',
  summary: 'One screen of the items of a collection, or of one of its terms',
  input: z.object({
    name: z.string(),
    lang: z.string().optional().describe("The default is the site's defaultLang"),
    page: z.coerce.number().int().min(1).default(1),
    term: z.string().optional().describe('The name of a term in any case, or the last part of its URL'),
    field: z.string().optional().describe('The field of groupBy that has the term. The default is the first that does'),
  }),
  result: z.object({
    name: z.string(),
    lang: z.string(),
    total: z.int().describe('The number of items on all screens'),
    page: z.int(),
    pages: z.int(),
    feed: z.string().nullable(),
    term: termSchema.nullable(),
    items: z.array(itemSchema),
    terms: z.array(termSchema),
  }),

  async run({ name, lang, page, term: wanted, field }, visit) {
    const { site, reader, settings } = visit;
    const collection = (await reader.collections()).find((one) => one.name === name);
    const language = reader.languages.find(lang ?? settings.defaultLang);
    if (!collection || !language) return undefined;
    const listing = await reader.listing(collection, language);
    const termIn = (group: string, text: string): Term[] => {
      const found = listing.terms.get(group)?.get(termKey(text, language));
      return found ? [found] : [];
    };
    const [term] = (field ? [field] : collection.groupBy).flatMap((group) => termIn(group, wanted ?? ''));
    const pages = screenCount({ collection, term }, listing);
    if ((wanted !== undefined && !term) || page > pages) return undefined;

    const section = (await reader.linkedPage(collection.sectionId)).get(language);
    const describe = (one: Term): z.input<typeof termSchema> => {
      const url = section === undefined ? null : site.urls.path(screenPath(section, { term: one, number: 1 }));
      return { field: one.field, name: one.name, url, count: one.ids.length };
    };
    const ids = idsOnScreen({ collection, term, number: page }, listing);
    const typed = new Map<string, ReadonlyMap<number, readonly string[]>>();
    for (const group of collection.groupBy) typed.set(group, await reader.typedTerms(language, ids, group));

    const shown = shownFields(visit, collection, section);
    const rendering = new RenderContext(visit, { ...virtualPage(visit, section ?? '', ''), language }, false);
    const items: z.input<typeof itemSchema>[] = [];
    for (const row of await reader.itemRows(language, ids, shown)) {
      const { pageId, internalId } = row;
      const fields = await fieldsOf(row, shown, rendering);
      const terms = [...typed].map(([group, byId]) => {
        const own = new Set(byId.get(internalId)?.flatMap((text) => termIn(group, text)));
        return [group, [...own].map((one) => one.name)];
      });
      const title = fields.title?.toString() ?? null;
      items.push({ pageId, internalId, url: site.urls.path(pageId), title, fields, terms: Object.fromEntries(terms) });
    }
    return {
      name,
      lang: language.lang,
      total: (term ?? listing).ids.length,
      page,
      pages,
      feed: section === undefined ? null : site.urls.path(feedPath(section)),
      term: term ? describe(term) : null,
      items,
      terms: [...listing.terms.values()].flatMap((byKey) => [...byKey.values()].map(describe)),
    };
  },
});

/** The title and the sort field, unless `remove` names them, and the fields that `api.fields` lists. */
function shownFields({ site }: Visit<Site>, collection: Collection, section = ''): string[] {
  const { removed } = site.locations.settingsFor(section);
  const own = ['title', sortField(collection)].filter((name) => !removed.has(name.toLowerCase()));
  return [...own, ...(site.config.api ? site.config.api.fields : [])];
}

async function fieldsOf(row: ItemRow, names: readonly string[], rendering: RenderContext): Promise<Row> {
  const fields: Row = {};
  for (const name of names) {
    const value = row.fields.get(name.toLowerCase());
    if (value === undefined) continue;
    const shown = name.toLowerCase() === 'body' ? await rendering.renderBody(bodyOf(row), row.internalId) : value;
    fields[name] = shown instanceof Html ? shown.text : shown;
  }
  return fields;
}
