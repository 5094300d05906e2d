const PAGE_FILE = /^(.+)\.(md|markdown|html?)$/is;
const INDEX = /^_?index$/i;

/** What the path of a page file says about its page. */
export interface PageFileName {
  /** The path without its language and its extension, such as `about/index`. A folder's own file is always `index`. */
  readonly name: string;
  /** The folders and the name that lead to its page. The home page has none. */
  readonly path: readonly string[];
  /** The language as the path spells it, if the path names one. */
  readonly lang: string | undefined;
  /** Whether the language stands in the file's name or is its top folder. */
  readonly langFrom: 'name' | 'folder' | undefined;
  readonly format: 'markdown' | 'html';
}

/**
 * Reads a path under `seeds/pages/`. The last part of the file's name is its language if the site has that language.
 * Otherwise the top folder is, if the site has that one.
 */
export function readPageFileName(file: string, isLanguage: (tag: string) => boolean): PageFileName | undefined {
  const folders = file.split('/');
  const [, stem, extension = ''] = PAGE_FILE.exec(folders.pop() ?? '') ?? [];
  if (stem === undefined) return undefined;

  const dot = stem.lastIndexOf('.');
  const hasSuffix = dot > 0 && isLanguage(stem.slice(dot + 1));
  const base = hasSuffix ? stem.slice(0, dot) : stem;
  const inLanguageFolder = !hasSuffix && folders[0] !== undefined && isLanguage(folders[0]);
  const lang = hasSuffix ? stem.slice(dot + 1) : inLanguageFolder ? folders.shift() : undefined;
  const isIndex = INDEX.test(base);
  return {
    name: [...folders, isIndex ? 'index' : base].join('/'),
    path: isIndex ? folders : [...folders, base],
    lang,
    langFrom: hasSuffix ? 'name' : inLanguageFolder ? 'folder' : undefined,
    format: /^h/i.test(extension) ? 'html' : 'markdown',
  };
}

/**
 * Removes `index` from a `PageFileName.name`, so that `about/index` and `about`, which mean one page, both give
 * `about`.
 */
export function sourceOf(name: string): string {
  return name.replace(/(^|\/)index$/, '');
}
