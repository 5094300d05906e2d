import { readConfigFile } from '../config/read-config-file.js';
import { validate } from '../config/validate.js';
import { DEFAULT_SETTINGS } from '../lookup/settings.js';
import { checkObjects } from '../lookup/site-code/smart-objects.js';
import type { SearchConfig } from '../search/search-config.js';
import type { Recipe } from '../search/text/page-text.js';
import { escapeNothing } from '../template/escapes.js';
import { readOptions } from '../template/options/read-options.js';
import { resolveSettings } from '../template/settings.js';
import { type CheckedConfig, type SiteConfig, siteConfig } from './site-config.js';

/** A site's config. `options` override `DATABASE_URL`, which overrides the config file. */
export async function loadConfig(folder: string, options: SiteConfig): Promise<CheckedConfig> {
  const { file, values } = await readConfigFile(folder);
  const stored = validate(siteConfig, values, file);
  const given = Object.entries({ ...options, database: options.database ?? (process.env.DATABASE_URL || undefined) });
  const overrides = Object.fromEntries(given.filter(([, value]) => value !== undefined));
  const checked = validate(siteConfig, overrides);
  const config = {
    ...stored,
    ...Object.fromEntries(Object.entries(checked).filter(([key]) => key in overrides)),
    objects: { ...stored.objects, ...checked.objects },
    templateParams: { ...stored.templateParams, ...checked.templateParams },
  };
  for (const part of [config, ...config.locations]) checkObjects(folder, part);
  const statesHtmlFields = Object(overrides.search ?? Object(values).search).htmlFields !== undefined;
  return { ...config, search: searchOf(config, statesHtmlFields) };
}

/** Tells search which text is HTML. Unless config lists the fields, a site that escapes nothing has HTML in them all. */
function searchOf(config: CheckedConfig, statesHtmlFields: boolean): (SearchConfig & Recipe) | false {
  const { search, markdown } = config;
  if (!search) return false;
  const allHtml = !statesHtmlFields && escapesNothing(config);
  return { ...search, htmlFields: allHtml ? search.fields : search.htmlFields, markdownHtml: markdown.html !== 'text' };
}

function escapesNothing({ templateParams }: CheckedConfig): boolean {
  const options = readOptions({ ...DEFAULT_SETTINGS.templateParams, ...templateParams });
  return resolveSettings(options).defaultEscape === escapeNothing;
}
