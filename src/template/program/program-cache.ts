import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import type { CamelCaseOptions } from '../options/template-options.js';
import { filenameOf } from '../source/origin.js';
import { Program } from './program.js';

const MAX_FILES = 1000;
const MAX_VARIANTS = 8;

interface Entry {
  /** The two things besides the options that decide which files a name leads to. */
  readonly cwd: string;
  readonly root: string | undefined;
  readonly program: Program;
}

/** The options `cache` and `blindCache`. A file is kept once for each set of options it is loaded with. */
export class ProgramCache {
  readonly #entries = new LRUCache<string, readonly Entry[]>({ max: MAX_FILES });

  load(options: CamelCaseOptions): Program {
    const filename = filenameOf(options);
    if (filename === undefined || !wantsCache(options)) return new Program(options);

    const cwd = process.cwd();
    const root = process.env.HTML_TEMPLATE_ROOT;
    const entries = this.#entries.get(filename) ?? [];
    const kept = entries.find(
      (entry) => entry.cwd === cwd && entry.root === root && same(entry.program.options, options),
    );
    if (kept && (options.blindCache || kept.program.files.unchanged())) return kept.program;

    const program = new Program(options);
    const others = entries.filter((entry) => entry !== kept).slice(0, MAX_VARIANTS - 1);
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

function same(a: CamelCaseOptions, b: CamelCaseOptions): boolean {
  const keys = Object.keys(a);
  const equal = (key: string): boolean => sameValue(Reflect.get(a, key), Reflect.get(b, key));
  return keys.length === Object.keys(b).length && keys.every(equal);
}

function sameValue(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return a === b || isDeepStrictEqual(a, b);
  return a.length === b.length && a.every((item, index) => sameValue(item, b[index]));
}
