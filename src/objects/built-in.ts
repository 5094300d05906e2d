import { Href } from './href.js';
import { Loop } from './loop.js';
import { Menu } from './menu.js';
import type { ObjectContext } from './object-context.js';
import { Toc } from './toc.js';
import { Values } from './value.js';

/** Makes a built-in smart object for one lookup. One that few sites use imports its code here, when it is named. */
export type BuiltIn = (context: ObjectContext) => object | Promise<object>;

export const BUILT_IN_OBJECTS: Readonly<Record<string, BuiltIn>> = {
  value: (context) => new Values(context),
  loop: (context) => new Loop(context),
  href: (context) => new Href(context),
  menu: (context) => new Menu(context),
  toc: (context) => new Toc(context),
  select: async () => new (await import('./select.js')).Select(),
  datetime: async (context) => (await import('./datetime.js')).datetime(context),
  collection: async (context) => (await import('./collection/collections.js')).collections(context),
  format: async (context) => new (await import('./format.js')).Format(context),
  media: async (context) => new (await import('./media.js')).Media(context),
};

/** These give way to a site's own column or parameter of the same name, which the site may have had before them. */
export const YIELDING_OBJECTS: readonly string[] = ['collection', 'format', 'media'];
