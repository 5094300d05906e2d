import type { Language } from '../../content/languages/language.js';
import { foldPath } from '../../content/page-id.js';
import type { Snapshot } from '../../content/snapshot.js';
import { messageOf } from '../../errors.js';
import { type Output, outputOf } from '../../lookup/answer.js';
import { BUILT_IN_TEMPLATES, virtualPage } from '../../lookup/fill-page.js';
import { RenderContext } from '../../lookup/render-context.js';
import { resolve } from '../../lookup/resolve.js';
import type { Visit } from '../../lookup/visit.js';
import { resultVariables } from '../../search/result-variables.js';
import { filtersIn, type SearchOptions, search } from '../../search/search.js';
import type { Filters, SearchConfig } from '../../search/search-config.js';
import { hasSearchIndex, refusalStatus } from '../../search/searchable.js';
import type { Site } from '../../site/site.js';
import { RequestText } from '../../template/marked-text.js';

const PAGE_ID = 'search';
/** A field is cut here, well past the longest search, so that the page never echoes much of a request. */
const MAX_FIELD_LENGTH = 1000;

type Fields = Readonly<Record<string, unknown>>;

/** A search reads its index through the snapshot. The page around the results is rendered like any other. */
type SearchVisit = Visit<Site> & { readonly snapshot: Snapshot };

interface Question {
  readonly keywords: string;
  readonly filters: Filters;
  readonly page: string;
  /** The language to search in. `chosen` is the same if the form named it, and absent if it is only our guess. */
  readonly language: Language;
  readonly chosen: Language | undefined;
}

interface Outcome {
  readonly status: number;
  readonly variables: Fields;
}

/** The form and its results. `tags` are the visitor's languages. Without a result, the path is left to a page. */
export async function searchPage(
  visit: SearchVisit,
  fields: Fields,
  tags: readonly string[],
): Promise<Output | undefined> {
  const { site, snapshot } = visit;
  const { languages } = snapshot;
  const config = site.config.search;
  const keywords = first(fields.keywords);
  if (!config || !(hasSearchIndex(snapshot.queries.schema) || (keywords && (await isVacant(visit))))) return undefined;

  const blank = virtualPage(visit, PAGE_ID, config.template);
  const chosen = languages.find(first(fields.lang)) ?? languages.preferred([first(fields.lang)])[0];
  const language = chosen ?? languages.preferred(tags)[0] ?? blank.language;
  const filters = filtersIn(fields, config);
  const { status, variables } = keywords.trim()
    ? await outcome(visit, config, { keywords, filters, page: first(fields.page), language, chosen }).catch(refusal)
    : { status: 200, variables: {} };

  const typed = config.extraProperties.map((name) => [name, new RequestText(first(fields[name]))]);
  const rendering = new RenderContext(visit, { ...blank, language }, false, {
    ...Object.fromEntries(typed),
    filters: pairsOf(filters).map(([name, value]) => ({
      filter_name: name,
      filter_value: new RequestText(value),
    })),
    search_url: site.urls.path(PAGE_ID),
    keywords: new RequestText(keywords),
    ...variables,
  });
  rendering.keptBy = 'nobody';
  // A template need not use all that a hit offers.
  const options = blank.template.endsWith('.tmpl') ? { dieOnBadParams: false, dieOnUnsetParams: false } : {};
  const template = await rendering.fill(blank.template, { fallbackFolder: BUILT_IN_TEMPLATES, options });
  const output = await outputOf({ rendering, template }, false);
  return { ...output, status, headers: { ...output.headers, 'x-robots-tag': 'noindex' } };
}

async function outcome(
  visit: SearchVisit,
  config: SearchConfig,
  { keywords, filters, page, language, chosen }: Question,
): Promise<Outcome> {
  const started = performance.now();
  let options = {
    filters,
    lang: language.lang || undefined,
    page: Number(/^[1-9]\d{0,8}$/.exec(page) ?? 1),
  };
  const again = (changes: Partial<typeof options> & SearchOptions): ReturnType<typeof search> => {
    options = { ...options, ...changes };
    return search(visit, keywords, options);
  };

  let result = await again({});
  // The language was only our guess, and the words may be those of another.
  if (result.total === 0 && !chosen) result = await again({ lang: undefined });
  const last = Math.ceil(result.total / config.perPage);
  if (last > 0 && options.page > last) result = await again({ page: last });

  const urlOf = (number: number): string => {
    const query = new URLSearchParams({ keywords, ...(chosen && { lang: chosen.lang }) });
    for (const [name, value] of pairsOf(filters)) query.append(name, value);
    return `${visit.site.urls.path(PAGE_ID)}?${query}&page=${number}`;
  };
  const elapsed_time = ((performance.now() - started) / 1000).toFixed(3);
  const paging = { page: last > 0 ? options.page : 1, perPage: config.perPage, urlOf };
  return { status: 200, variables: { searched: true, elapsed_time, ...resultVariables(result, paging, language) } };
}

function pairsOf(filters: Filters): [name: string, value: string][] {
  return Object.entries(filters).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, String(value)]),
  );
}

function refusal(error: unknown): Outcome {
  const status = refusalStatus(error);
  if (!status) throw error;
  // The site's own reason may quote what was typed.
  return { status, variables: { error: new RequestText(messageOf(error)) } };
}

/**
 * Whether no page, handler or host app answers `/search`. Only then may a site without an index show the hint to
 * migrate.
 */
async function isVacant({ site, reader, settings }: Visit<Site>): Promise<boolean> {
  if (!settings.handleNotFound || site.handlers.has(foldPath(PAGE_ID))) return false;
  return (await resolve(reader, settings, PAGE_ID)).kind === 'miss';
}

function first(field: unknown): string {
  const [value] = [field].flat();
  return typeof value === 'string' ? value.slice(0, MAX_FIELD_LENGTH) : '';
}
