import path from 'node:path';
import { Compiled } from '../compile/compiled-source.js';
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
  readonly compiled: Compiled;
  #used: ReadonlySet<string> | undefined;
  #asked: ReadonlySet<string> | undefined;

  /** With an `origin`, the text is not read again. */
  constructor(
    readonly options: CamelCaseOptions,
    origin?: Origin,
  ) {
    const settings = resolveSettings(options);
    this.settings = settings;
    this.files = filesFor(settings);
    this.origin = origin ?? readOrigin(options, this.files, settings.encoding);
    this.compiled = new Compiled(runPlugins(this.origin.source, settings.plugins, this.notes), this);
  }

  /** Whether a tag reads `name`: alone, before a dot or as an argument, in any loop. */
  uses(name: string): boolean {
    return this.settings.extraPasses > 0 || this.names(name);
  }

  /** `uses` for the text as it stands: what `recursiveTemplates` may add to it does not count. */
  names(name: string): boolean {
    this.#used ??= new Set(keysIn(this.compiled.root));
    return this.#used.has(name) || this.#used.has(keyOf(name, this.settings));
  }

  /** Whether `name` stands before a dot. */
  asksOf(name: string): boolean {
    if (this.settings.extraPasses > 0) return true;
    this.#asked ??= new Set(keysIn(this.compiled.root).flatMap((key) => /^([^.]+)\./.exec(key)?.[1] ?? []));
    return this.#asked.has(name) || this.#asked.has(keyOf(name, this.settings));
  }

  /** The values of `intrinsicVars`. */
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
