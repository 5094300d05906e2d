import path from 'node:path';
import { CompiledSource } from '../compile/compiled-source.js';
import type { Scope } from '../compile/scope.js';
import type { CamelCaseOptions } from '../options/template-options.js';
import { runPlugins } from '../plugins/run-plugins.js';
import { keyOf, resolveSettings, type Settings } from '../settings.js';
import { type Origin, readOrigin } from '../source/origin.js';
import { searchFolders } from '../source/search-folders.js';
import { TemplateFiles } from '../source/template-files.js';

/** A template that has been read and compiled. It holds no parameters, so any number of `Template`s can share it. */
export class Program {
  readonly settings: Settings;
  readonly files: TemplateFiles;
  readonly notes = new Map<string, unknown>();
  readonly origin: Origin;
  readonly compiled: CompiledSource;
  #usedKeys: ReadonlySet<string> | undefined;
  #keysBeforeDot: ReadonlySet<string> | undefined;

  /** If `origin` is given, its text is compiled and the template is not read again. */
  constructor(
    readonly options: CamelCaseOptions,
    origin?: Origin,
  ) {
    const settings = resolveSettings(options);
    this.settings = settings;
    this.files = filesFor(settings);
    this.origin = origin ?? readOrigin(options, this.files, settings.encoding);
    this.compiled = new CompiledSource(runPlugins(this.origin.source, settings.plugins, this.notes), this);
  }

  /** Tells whether any tag may read `name`. With `recursiveTemplates`, a later pass may read any name. */
  uses(name: string): boolean {
    return this.settings.extraPasses > 0 || this.names(name);
  }

  /** Tells whether a tag in the template's own text reads `name` on its own, before a dot or as an argument. */
  names(name: string): boolean {
    this.#usedKeys ??= new Set(keysIn(this.compiled.root));
    return this.#usedKeys.has(name) || this.#usedKeys.has(keyOf(name, this.settings));
  }

  /** Tells whether a tag may read a member of `name`, as in `name.member`. */
  asksOf(name: string): boolean {
    if (this.settings.extraPasses > 0) return true;
    this.#keysBeforeDot ??= new Set(keysIn(this.compiled.root).flatMap((key) => /^([^.]+)\./.exec(key)?.[1] ?? []));
    return this.#keysBeforeDot.has(name) || this.#keysBeforeDot.has(keyOf(name, this.settings));
  }

  /** Returns the parameters that the option `intrinsicVars` sets. */
  intrinsics(): Record<string, unknown> {
    const { type, filename, source } = this.origin;
    return { __type__: type, __filename__: filename, __filepath__: source.file && path.resolve(source.file) };
  }
}

export function filesFor(settings: Settings): TemplateFiles {
  const { confineTo, encoding } = settings;
  return new TemplateFiles({ folders: searchFolders(settings), confineTo, encoding });
}

function keysIn(scope: Scope, keys: string[] = []): string[] {
  for (const key of scope.declarations.keys()) keys.push(key);
  for (const child of scope.children) keysIn(child, keys);
  return keys;
}
