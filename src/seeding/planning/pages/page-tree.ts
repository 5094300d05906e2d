import { formatPlace } from '../../../errors.js';
import { PAGES_FOLDER } from '../../files/seed-folder.js';
import type { Findings } from '../../findings.js';
import type { Said, Version } from './front-matter.js';

const NOT_FOUND_NAME = '404';

/**
 * A page, made of the files that differ only in their language. A folder without a page file is a page with no
 * versions.
 */
export interface FilePage {
  /** Its folders and name, joined by slashes. It is empty for the home page. */
  readonly source: string;
  readonly name: string;
  readonly parent: FilePage | undefined;
  /** Its files, by language. */
  readonly versions: Map<string, Version>;
  /** The first of its files, or its folder, to name in messages. */
  readonly file: string;
  /** The columns that its files give for all languages of the page. */
  readonly structure: Said;
  readonly steering: Said;
}

export function isNotFoundPage({ source, versions }: FilePage): boolean {
  return source === NOT_FOUND_NAME && versions.size > 0;
}

/** Groups files into pages, each after its parent. */
export function pageTree(versions: readonly Version[], faults: Findings): FilePage[] {
  const pages = new Map<string, FilePage>();
  const pageAt = (path: readonly string[], file = PAGES_FOLDER + path.join('/')): FilePage => {
    const source = path.join('/');
    const page: FilePage = pages.get(source) ?? {
      source,
      name: path.at(-1) ?? '',
      parent: path.length > 1 ? pageAt(path.slice(0, -1)) : undefined,
      versions: new Map(),
      file,
      structure: { row: {}, places: {} },
      steering: { row: {}, places: {} },
    };
    pages.set(source, page);
    return page;
  };

  for (const version of versions.toSorted((a, b) => a.source.path.length - b.source.path.length)) {
    const { path, file, lang } = version.source;
    const page = pageAt(path, file);
    const twin = page.versions.get(lang);
    if (twin) faults.add({ file, line: 1 }, `This page is given twice: also at ${twin.source.file}:1`);
    else page.versions.set(lang, version);
    agree(page.structure, version.structure, Object.keys(version.structure.row), faults);
    agree(page.steering, version.steering, ['hidden'], faults);
  }
  return [...pages.values()];
}

/** Whether the languages of a page state different dates. Each then keeps its own, and the page has the latest. */
export function hasLastmodByLanguage({ versions }: FilePage): boolean {
  const days = [...versions.values()].flatMap(({ structure }) => structure.row.lastmod ?? []);
  return new Set(days).size > 1;
}

/** Returns the page's pageId in a language. For an ancestor that lacks the language, the name of its folder is used. */
export function pageIdOf(page: FilePage, lang: string): string {
  const version = page.versions.get(lang);
  const stated = version?.pages.row.pageId;
  if (typeof stated === 'string') return stated;
  const above = page.parent ? pageIdOf(page.parent, lang).replace(/\/$/, '') : lang;
  const slug = version?.steering.row.slug ?? page.name;
  return slug === '' ? above : `${above}/${slug}`;
}

export function warnOfUntranslatedParent({ parent, versions }: FilePage, warnings: Findings): void {
  for (const [lang, { source }] of versions) {
    if (!parent || parent.versions.size === 0 || parent.versions.has(lang)) continue;
    const message = `Its parent "${parent.source}" is not translated into "${lang}", so no menu leads to this page.`;
    warnings.add({ file: source.file }, message, `untranslated ${lang} ${parent.source}`);
  }
}

/**
 * Merges in the columns that one file gives for all languages. An empty key does not contradict another file's value.
 */
function agree(page: Said, version: Said, columns: readonly string[], faults: Findings): void {
  for (const column of columns) {
    const [value = null, place] = [version.row[column], version.places[column]];
    const [earlier = null, other] = [page.row[column], page.places[column]];
    if (!place) continue;
    const isLater = column === 'lastmod' && value !== null && String(value) > String(earlier);
    if (!other || earlier === null || isLater) [page.row[column], page.places[column]] = [value, place];
    else if (value !== null && value !== earlier && column !== 'lastmod') {
      const key = column === 'internalId' ? 'id' : column;
      const shown = column === 'hidden' ? [value, earlier].map(Boolean) : [value, earlier];
      faults.add(
        place,
        `The ${key} is ${shown[0]} here, but ${shown[1]} at ${formatPlace(other)}. It belongs to the page: say it once.`,
      );
    }
  }
}
