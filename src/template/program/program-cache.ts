import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import type { CamelCaseOptions } from '../options/template-options.js';
import { filenameOf } from '../source/origin.js';
import { Program } from './program.js';

const MAX_FILES = 1000;
const MAX_VARIANTS = 8;

interface Entry {
  /** Besides the options, the working folder and `HTML_TEMPLATE_ROOT` decide which file a name leads to. */
  readonly cwd: string;
  readonly root: string | undefined;
  readonly program: Program;
}

/** Implements the options `cache` and `blindCache`. A file is cached once for each set of options it is loaded with. */
export class ProgramCache {
  readonly #entries = new LRUCache<string, readonly Entry[]>({ max: MAX_FILES });

  load(options: CamelCaseOptions): Program {
    const filename = filenameOf(options);
    if (filename === undefined || !wantsCache(options)) return new Program(options);

    const cwd = process.cwd();
    const root = process.env.HTML_TEMPLATE_ROOT;
    const entries = this.#entries.get(filename) ?? [];
    const cached = entries.find(
      (entry) => entry.cwd === cwd && entry.root === root && sameOptions(entry.program.options, options),
    );
    if (cached && (options.blindCache || cached.program.files.unchanged())) return cached.program;

    const program = new Program(options);
    const others = entries.filter((entry) => entry !== cached).slice(0, MAX_VARIANTS - 1);
    this.#entries.set(filename, [{ cwd, root, program }, ...others]);
    return program;
  }
}

function wantsCache({
  cache,
  blindCache,
  sharedCache,
  doubleCache,
  fileCache,
  doubleFileCache,
}: CamelCaseOptions): boolean {
  return Boolean(cache || blindCache || sharedCache || doubleCache || fileCache || doubleFileCache);
}

function sameOptions(a: CamelCaseOptions, b: CamelCaseOptions): boolean {
  const keys = Object.keys(a);
  const equal = (key: string): boolean => sameValue(Reflect.get(a, key), Reflect.get(b, key));
  return keys.length === Object.keys(b).length && keys.every(equal);
}

function sameValue(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return a === b || isDeepStrictEqual(a, b);
  return a.length === b.length && a.every((item, index) => sameValue(item, b[index]));
}
