import { z } from 'zod';
import { isCharset } from '../config/charset.js';
import { code, keys } from '../config/validate.js';
import { BUILT_IN_ENGINES } from '../engines/built-in.js';
import type { Engine } from '../engines/engine.js';
import { messageOf } from '../errors.js';
import { checkTemplateOptions } from '../template/options/read-options.js';
import type { Handler, Hooks, SmartObjectFactory } from './site-code/extensions.js';

/** A switch also accepts 0 and 1, which is how a Perl config writes it. */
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

export const pageConfig = keys(pageKeys).partial();

export type PageConfig = z.output<typeof pageConfig>;
