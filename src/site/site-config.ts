import { z } from 'zod';
import { apiConfig } from '../config/api-config.js';
import { cacheConfig } from '../config/cache-config.js';
import { collectionsConfig } from '../config/collections-config.js';
import { editorConfig } from '../config/editor-config.js';
import { isTimeZone } from '../config/time-zone.js';
import { code, feature, keys } from '../config/validate.js';
import { pageConfig } from '../lookup/page-config.js';
import type { Handler } from '../lookup/site-code/extensions.js';
import { markdownConfig } from '../markdown/markdown-config.js';
import { mediaConfig } from '../media/media-config.js';
import { searchConfig } from '../search/search-config.js';

const name = z.string().min(1);

const baseUrl = z
  .string()
  .refine(
    (url) => /^https?:\/\/[^/?#@]+(\/[^/?#*:]+)*\/?$/i.test(url) && URL.canParse(url),
    'expected a URL such as https://example.org or https://example.org/docs',
  );

export const siteConfig = keys({
  ...pageConfig.shape,
  database: name.default('sqlite:site.db'),
  prefix: z
    .string()
    .regex(/^\w{0,30}$/, 'expected up to 30 letters, digits and underscores')
    .default('cgiapp_'),
  baseUrl: baseUrl.optional(),
  timeZone: name.refine(isTimeZone, 'expected a time zone such as Europe/Berlin').default('UTC'),
  trustProxy: z.union([z.boolean(), name, z.array(name)], 'expected addresses such as "127.0.0.1"').default(false),
  markdown: markdownConfig.prefault({}),
  collections: collectionsConfig.default({}),
  media: mediaConfig.prefault({}),
  cache: feature(cacheConfig),
  api: feature(apiConfig),
  search: feature(searchConfig),
  editor: z.union([z.boolean(), editorConfig], 'expected false, or options').optional(),
  handlers: z.record(z.string(), code<Handler>()).default({}),
  locations: z
    .array(keys({ ...pageConfig.shape, path: z.union([name, z.instanceof(RegExp)], 'expected a path or a RegExp') }))
    .default([]),
});

/** What `pagelookup.config.json` or `.mjs` may say. */
export type SiteConfig = Partial<z.input<typeof siteConfig>>;
export type CheckedConfig = z.output<typeof siteConfig>;
