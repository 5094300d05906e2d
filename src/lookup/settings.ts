import { DEFAULT_ENGINES } from '../engines/built-in.js';
import { BUILT_IN_OBJECTS } from '../objects/built-in.js';
import type { PageConfig } from './page-config.js';

/** The config in force for one page: the defaults, the site's, its locations', then a lookup's own. */
export type Settings = Readonly<Required<PageConfig>> & {
  readonly caseSensitive: boolean;
  /** The names in `remove`, in lower case. */
  readonly removed: ReadonlySet<string>;
};

const REMOVE = ['template', 'pageId', 'internalId', 'changefreq'];

export const DEFAULT_SETTINGS: Settings = {
  defaultLang: 'en',
  status404: 404,
  msgParam: 'pagelookup_message',
  handleNotFound: true,
  expiry: true,
  charset: 'utf-8',
  remove: REMOVE,
  objects: Object.fromEntries([...Object.keys(BUILT_IN_OBJECTS), 'embed'].map((name) => [name, name])),
  templateParams: { defaultEscape: 'html', globalVars: true, loopContextVars: true, dieOnBadParams: false },
  templateSuffix: '.tmpl',
  engine: 'html-template',
  engines: DEFAULT_ENGINES,
  hooks: [],
  components: {},
  caseSensitive: false,
  removed: lowerCased(REMOVE),
};

/**
 * Applies `changes` to settings. Keys that hold maps are merged, hooks are appended, and all other keys are replaced.
 */
export function override(base: Settings, changes: PageConfig): Settings {
  const given = Object.entries(changes).filter(([key, value]) => key in base && value !== undefined);
  const templateParams = { ...base.templateParams, ...changes.templateParams };
  return {
    ...base,
    ...Object.fromEntries(given),
    objects: { ...base.objects, ...changes.objects },
    engines: { ...base.engines, ...changes.engines },
    components: { ...base.components, ...changes.components },
    hooks: [...base.hooks, ...(changes.hooks ?? [])],
    templateParams,
    caseSensitive: Boolean(templateParams.caseSensitive),
    removed: lowerCased(changes.remove ?? base.remove),
  };
}

function lowerCased(names: readonly string[]): Set<string> {
  return new Set(names.map((name) => name.toLowerCase()));
}
