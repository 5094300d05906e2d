import { z } from 'zod';
import { isCharset } from '../config/charset.js';
import { editorConfig } from '../config/editor-config.js';
import { code, feature, keys } from '../config/validate.js';
import { BUILT_IN_ENGINES } from '../engines/built-in.js';
import type { Engine } from '../engines/engine.js';
import { messageOf } from '../errors.js';
import { searchConfig } from '../search/search-config.js';
import { checkTemplateOptions } from '../template/options.js';
import type { Handler, Hooks, SmartObjectFactory } from './extensions.js';

/** Perl's 0 and 1 will do. */
const flag = z.union([z.boolean(), z.literal([0, 1]).transform(Boolean)], 'expected true or false');
const name = z.string().min(1);

const templateParams = z.record(z.string(), z.unknown()).transform((options, context) => {
  try {
    return checkTemplateOptions(options);
  } catch (error) {
    context.addIssue(messageOf(error));
    return z.NEVER;
  }
});

const engine = z.union(
  [z.enum(Object.keys(BUILT_IN_ENGINES)), z.custom<Engine>((value) => typeof Object(value).load === 'function')],
  `expected one of ${Object.keys(BUILT_IN_ENGINES).join(', ')}, or an engine`,
);

const hooks = keys({
  beforeLoad: code<NonNullable<Hooks['beforeLoad']>>(),
  afterLoad: code<NonNullable<Hooks['afterLoad']>>(),
  beforeOutput: code<NonNullable<Hooks['beforeOutput']>>(),
  afterOutput: code<NonNullable<Hooks['afterOutput']>>(),
  cacheable: z.boolean(),
}).partial();

/** The keys that a location or a single lookup may override. */
const pageKeys = {
  defaultLang: name,
  status404: z.union(
    [z.int(), z.string().regex(/^\d+$/, 'expected an internalId').transform(Number)],
    'expected an internalId',
  ),
  msgParam: name,
  handleNotFound: flag,
  expiry: flag,
  charset: name.refine(isCharset, 'expected a character set such as utf-8 or iso-8859-1'),
  remove: z.array(name),
  objects: z.record(
    name,
    z.union(
      [name, z.literal(false), code<SmartObjectFactory>()],
      'expected a built-in, a module path, a factory or a class',
    ),
  ),
  templateParams,
  templateSuffix: z.string(),
  engine,
  engines: z.record(
    z.string().regex(/^\.[^./]+$/),
    z.union(
      [engine, keys({ engine, escape: z.boolean().optional(), native: z.record(z.string(), z.unknown()).optional() })],
      `expected one of ${Object.keys(BUILT_IN_ENGINES).join(', ')}, an engine, or { engine, escape, native }`,
    ),
  ),
  hooks: z.union([hooks.transform((one) => [one]), z.array(hooks)], 'expected hooks, or a list of them'),
  components: z.record(name, code<Handler>()),
};

const pageConfig = keys(pageKeys).partial();

const baseUrl = z
  .string()
  .refine(
    (url) => /^https?:\/\/[^/?#@]+(\/[^/?#*:]+)*\/?$/i.test(url) && URL.canParse(url),
    'expected a URL such as https://example.org or https://example.org/docs',
  );

const api = keys({
  path: z
    .string()
    .regex(/^(\/[\w.-]+)+$/, 'expected a path such as /api')
    .default('/api'),
  fields: z.array(name).default([]),
  cors: z
    .union(
      [z.boolean(), z.literal('*').transform(() => true), name.transform((one) => [one]), z.array(name)],
      'expected true, or origins',
    )
    .default(false),
});

const cache = keys({
  maxBytes: z
    .int()
    .positive()
    .default(128 * 1024 * 1024),
});

export const siteConfig = keys({
  ...pageConfig.shape,
  database: name.default('sqlite:site.db'),
  prefix: z
    .string()
    .regex(/^\w{0,30}$/, 'expected up to 30 letters, digits and underscores')
    .default('cgiapp_'),
  baseUrl: baseUrl.optional(),
  trustProxy: z.union([z.boolean(), name, z.array(name)], 'expected addresses such as "127.0.0.1"').default(false),
  cache: feature(cache),
  api: feature(api),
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
export type PageConfig = z.output<typeof pageConfig>;
