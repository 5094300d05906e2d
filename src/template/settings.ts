import { PageLookupError } from '../errors.js';
import { didYouMean } from '../text/nearest.js';
import { ESCAPES, type Escape } from './escapes.js';
import type { CamelCaseOptions } from './options/template-options.js';
import { filterPlugin } from './plugins/filter-plugin.js';
import { findPlugin } from './plugins/find-plugin.js';
import type { Plugin, TagFunction } from './plugins/plugin.js';
import { vanguard } from './plugins/vanguard.js';

const MAX_EXTRA_PASSES = 10;

/** A template's options, with the defaults filled in and Perl's synonyms reduced to one form. */
export interface Settings {
  readonly path: readonly string[];
  readonly confineTo: readonly string[] | undefined;
  readonly searchPathOnInclude: boolean;
  readonly noIncludes: boolean;
  readonly maxIncludes: number;
  readonly dieOnMissingInclude: boolean;
  readonly encoding: string | undefined;
  readonly strict: boolean;
  readonly dieOnBadParams: boolean;
  readonly dieOnUnsetParams: boolean;
  readonly caseSensitive: boolean;
  readonly globalVars: boolean;
  readonly loopContextVars: boolean;
  readonly scalarLoops: boolean;
  readonly structureVars: boolean;
  readonly intrinsicVars: boolean;
  readonly cacheLazyVars: boolean;
  readonly cacheLazyLoops: boolean;
  /** How many more times the output is parsed as a template, as set by `recursiveTemplates`. */
  readonly extraPasses: number;
  /** Filters and plugins, in the order they run. */
  readonly plugins: readonly Plugin[];
  readonly defaultEscape: Escape;
  /** Escapes and tags are keyed by their names in lower case. */
  readonly escapes: ReadonlyMap<string, Escape>;
  readonly tags: ReadonlyMap<string, TagFunction>;
}

export function resolveSettings(options: CamelCaseOptions): Settings {
  const plugins = [
    ...listOf(options.filter).map(filterPlugin),
    ...listOf(options.plugins).map(findPlugin),
    ...(options.vanguardCompatibilityMode ? [vanguard] : []),
  ];
  const extensions = [...plugins, options];
  const escapes = new Map([...ESCAPES, ...extensions.flatMap((from) => lowerCaseEntries(from.escapes))]);
  const passes = Number(options.recursiveTemplates ?? 0);
  return {
    path: listOf(options.path),
    confineTo: options.confineTo === undefined ? undefined : listOf(options.confineTo),
    searchPathOnInclude: Boolean(options.searchPathOnInclude),
    noIncludes: Boolean(options.noIncludes),
    maxIncludes: options.maxIncludes ?? 10,
    dieOnMissingInclude: Boolean(options.dieOnMissingInclude ?? true),
    encoding: options.encoding ?? (options.utf8 ? 'utf-8' : encodingOfOpenMode(options.openMode)),
    strict: Boolean(options.strict ?? true),
    dieOnBadParams: Boolean(options.dieOnBadParams ?? true) && !options.vanguardCompatibilityMode && passes === 0,
    dieOnUnsetParams: Boolean(options.dieOnUnsetParams),
    caseSensitive: Boolean(options.caseSensitive),
    globalVars: Boolean(options.globalVars),
    loopContextVars: Boolean(options.loopContextVars),
    scalarLoops: Boolean(options.scalarLoops),
    structureVars: Boolean(options.structureVars),
    intrinsicVars: Boolean(options.intrinsicVars),
    cacheLazyVars: Boolean(options.cacheLazyVars),
    cacheLazyLoops: Boolean(options.cacheLazyLoops),
    extraPasses: passes < 0 ? MAX_EXTRA_PASSES : Math.min(passes, MAX_EXTRA_PASSES),
    plugins,
    defaultEscape: findEscape(options.defaultEscape, escapes),
    escapes,
    tags: new Map(extensions.flatMap((from) => lowerCaseEntries(from.tags))),
  };
}

/** Returns the key under which a parameter name is stored: the name in lower case, unless `caseSensitive` is on. */
export function keyOf(name: string, { caseSensitive }: Settings): string {
  return caseSensitive ? name : name.toLowerCase();
}

export function listOf<T>(value: T | readonly T[] | undefined): readonly T[] {
  if (value === undefined) return [];
  return isMany(value) ? value : [value];
}

function isMany<T>(value: T | readonly T[]): value is readonly T[] {
  return Array.isArray(value);
}

function lowerCaseEntries<T>(record: Readonly<Record<string, T>> = {}): [string, T][] {
  return Object.entries(record).map(([name, value]) => [name.toLowerCase(), value]);
}

/** Reads the encoding from a Perl open mode, such as `<:encoding(latin1)` or `<:utf8`. */
function encodingOfOpenMode(openMode = ''): string | undefined {
  return /:encoding\(\s*([\w-]+)\s*\)/.exec(openMode)?.[1] ?? (openMode.includes(':utf8') ? 'utf-8' : undefined);
}

/** Finds the escape that the option `defaultEscape` names. `true` means HTML, and no value means no escaping. */
function findEscape(option: CamelCaseOptions['defaultEscape'], escapes: ReadonlyMap<string, Escape>): Escape {
  const name = option === true ? 'html' : String(option || 'none');
  const found = escapes.get(name.toLowerCase());
  if (found) return found;
  const message = `The template option "defaultEscape" must be one of ${escapeNames(escapes)}; it is "${name}".`;
  throw new PageLookupError('TEMPLATE_OPTION', message + didYouMean(name, escapes.keys()));
}

/** Lists the escapes for an error message, without the aliases 0 and 1. */
export function escapeNames(escapes: ReadonlyMap<string, Escape>): string {
  return [...escapes.keys()].filter((name) => !/^\d$/.test(name)).join(', ');
}
