import type { Escape } from '../escapes.js';
import type { Plugin, TagFunction } from '../plugins/plugin.js';

/** Boolean options also accept 0 and 1, as Perl programs write them. */
type Flag = boolean | 0 | 1;
type OneOrMany<T> = T | readonly T[];

type TextFilter = (text: string) => string;
/** A filter that receives lines, each ending in "\n". It may return new lines or change the array in place. */
type LinesFilter = (lines: string[]) => unknown;

export type Filter =
  | TextFilter
  | { readonly sub: TextFilter; readonly format?: 'scalar' | 'text' }
  | { readonly sub: LinesFilter; readonly format: 'array' | 'lines' };

/**
 * An object that supplies values for the parameters that are not set. It may be another template, any object with a
 * `param` method like a template's, or a record.
 */
export type Associate = { param(): Iterable<string>; param(name: string): unknown } | Readonly<Record<string, unknown>>;

/** `docs/templates.md` describes each option. `Owner` is the type of the template that a custom tag receives. */
export interface CamelCaseOptions<Owner = unknown> {
  readonly filename?: string;
  readonly source?: string | readonly string[] | number | { readonly fd: number };
  readonly type?: 'filename' | 'scalarref' | 'arrayref' | 'filehandle';
  readonly scalarref?: string;
  readonly arrayref?: readonly string[];
  readonly filehandle?: number | { readonly fd: number };

  readonly path?: OneOrMany<string>;
  readonly confineTo?: OneOrMany<string>;
  readonly searchPathOnInclude?: Flag;
  readonly noIncludes?: Flag;
  readonly maxIncludes?: number;
  readonly dieOnMissingInclude?: Flag;
  readonly encoding?: string;
  readonly utf8?: Flag;
  readonly openMode?: string;
  readonly cache?: Flag;
  readonly blindCache?: Flag;

  readonly strict?: Flag;
  readonly dieOnBadParams?: Flag;
  readonly dieOnUnsetParams?: Flag;
  readonly caseSensitive?: Flag;
  readonly globalVars?: Flag;
  readonly loopContextVars?: Flag;
  readonly scalarLoops?: Flag;
  readonly structureVars?: Flag;
  readonly intrinsicVars?: Flag;
  readonly cacheLazyVars?: Flag;
  readonly cacheLazyLoops?: Flag;
  readonly associate?: OneOrMany<Associate>;
  readonly defaultEscape?: string | Flag;
  readonly recursiveTemplates?: number | boolean;
  readonly vanguardCompatibilityMode?: Flag;

  readonly filter?: OneOrMany<Filter>;
  readonly plugins?: OneOrMany<string | Plugin<Owner>>;
  readonly escapes?: Readonly<Record<string, Escape>>;
  readonly tags?: Readonly<Record<string, TagFunction<Owner>>>;

  readonly sharedCache?: Flag;
  readonly doubleCache?: Flag;
  readonly fileCache?: Flag;
  readonly doubleFileCache?: Flag;
}

/** These options have no effect. They are accepted so that options written for Perl need no editing. */
export const PERL_ONLY_OPTIONS = [
  'fileCacheDir',
  'fileCacheDirMode',
  'ipcKey',
  'ipcMode',
  'ipcSegmentSize',
  'ipcMaxSize',
  'forceUntaint',
  'extendedSyntax',
  'debug',
  'stackDebug',
  'cacheDebug',
  'sharedCacheDebug',
  'memoryDebug',
  'includesDebug',
  'paramDebug',
  'profile',
  'timing',
] as const;

type AllOptions<Owner> = CamelCaseOptions<Owner> & { readonly [Name in (typeof PERL_ONLY_OPTIONS)[number]]?: unknown };

type SnakeCase<Name> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `_${Lowercase<First>}`}${SnakeCase<Rest>}`
  : '';

/** Every option, under both its camelCase name and Perl's snake_case name. */
export type AnyCaseOptions<Owner> = AllOptions<Owner> & {
  [Name in keyof AllOptions<Owner> as SnakeCase<Name>]: AllOptions<Owner>[Name];
};
