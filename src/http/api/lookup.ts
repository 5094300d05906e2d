import { z } from 'zod';
import { INTERNAL_ID } from '../../content/internal-id.js';
import { RenderContext } from '../../lookup/render-context.js';
import type { Visit } from '../../lookup/visit.js';
import { findByKey, type PageKey } from '../../site/page-lookup.js';
import type { Site } from '../../site/site.js';
import { endpoint } from './endpoint.js';
import { loopsSchema, pageLoops } from './page-loops.js';

const result = z.object({
  pageId: z.string(),
  lang: z.string(),
  internalId: z.int().nullable(),
  url: z.string(),
  fields: z.record(z.string(), z.union([z.string(), z.number(), z.null()])),
  loops: loopsSchema.optional(),
  alternates: z.array(z.object({ lang: z.string(), pageId: z.string(), url: z.string(), absolute: z.string() })),
});

export const lookupByPageId = endpoint({
  path: '/lookup/{pageId}',
  summary: 'A page by its pageId',
  input: z.object({ pageId: z.string() }),
  result,
  run: ({ pageId }, visit) => describe(visit, pageId),
});

export const lookupByKey = endpoint({
  path: '/lookup',
  summary: 'A page by its language and internalId',
  input: z.object({ lang: z.string().min(1), internalId: z.string().regex(INTERNAL_ID, 'expected a whole number') }),
  result,
  run: (key, visit) => describe(visit, key),
});

async function describe({ site, reader }: Visit<Site>, key: PageKey): Promise<z.input<typeof result> | undefined> {
  const page = await findByKey(reader, key);
  const settings = site.locations.settingsFor(page?.pageId ?? '');
  if (!page || page.internalId === settings.status404) return undefined;

  const template = await site.templates.load(page.template, settings);
  const apiFields = site.config.api ? site.config.api.fields : [];
  const extra = new Set(apiFields.map((name) => name.toLowerCase()));
  const removed = new Set([...settings.removed].filter((name) => !extra.has(name)));
  const rendering = new RenderContext({ site, reader, settings: { ...settings, removed } }, page, false);
  const fields = await rendering.fields(
    (name) => extra.has(name.toLowerCase()) || (template.names?.(name) ?? template.uses(name)),
  );
  const found = await pageLoops({ site, reader, settings }, page, template, apiFields);
  const loops = Object.keys(found).length > 0 ? found : undefined;

  const { urls } = site;
  const versions = await reader.translationsOf(page.internalId);
  const alternates = reader.languages.all.flatMap((language) => {
    const pageId = versions.get(language);
    return pageId === undefined
      ? []
      : { lang: language.lang, pageId, url: urls.path(pageId), absolute: urls.absolute(pageId) };
  });
  const { pageId, language, internalId } = page;
  return { pageId, lang: language.lang, internalId, url: urls.path(pageId), fields, loops, alternates };
}
