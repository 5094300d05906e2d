import { formatPlace } from '../../errors.js';
import type { Findings } from '../findings.js';
import type { Said, Version } from './front-matter.js';

const NOT_FOUND_NAME = '404';

/** The files that differ only in their language. */
export interface FilePage {
  /** Its folders and name, joined by slashes. Empty for the home page. */
  readonly source: string;
  readonly name: string;
  readonly parent: FilePage | undefined;
  /** By language, as the site spells it. */
  readonly versions: Map<string, Version>;
  /** The first of its files, to name in messages. */
  readonly file: string;
  /** What its files say of the page as a whole. */
  readonly structure: Said;
  readonly steering: Said;
}

export function isNotFoundPage({ source }: FilePage): boolean {
  return source === NOT_FOUND_NAME;
}

/** Groups files into pages, each after its parent. `spell` gives a language as the site spells it. */
export function pageTree(versions: readonly Version[], spell: (tag: string) => string, faults: Findings): FilePage[] {
  const pages = new Map<string, FilePage>();
  for (const version of versions.toSorted((a, b) => a.source.path.length - b.source.path.length)) {
    const { path, file } = version.source;
    const source = path.join('/');
    const folder = path.slice(0, -1).join('/');
    const page: FilePage = pages.get(source) ?? {
      source,
      name: path.at(-1) ?? '',
      parent: folder ? pages.get(folder) : undefined,
      versions: new Map(),
      file,
      structure: { row: {}, places: {} },
      steering: { row: {}, places: {} },
    };
    pages.set(source, page);

    const lang = spell(version.source.lang);
    if (folder && !page.parent) {
      faults.add(
        { file, line: 1 },
        `Its parent is missing. Add seeds/pages/${folder}/index.${lang}.md`,
        `parent ${folder}`,
      );
    }
    const twin = page.versions.get(lang);
    if (twin) faults.add({ file, line: 1 }, `This page is given twice: also at ${twin.source.file}:1`);
    else page.versions.set(lang, version);
    agree(page.structure, version.structure, Object.keys(version.structure.row), faults);
    agree(page.steering, version.steering, ['hidden'], faults);
  }
  return [...pages.values()];
}

/** The page's pageId in a language. An ancestor that lacks the language lends its folder's name. */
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
    if (!parent || parent.versions.has(lang)) continue;
    const message = `Its parent "${parent.source}" is not translated into "${lang}", so no menu leads to this page.`;
    warnings.add({ file: source.file }, message, `untranslated ${lang} ${parent.source}`);
  }
}

/** A key that is left empty says nothing against another file's value. */
function agree(page: Said, version: Said, columns: readonly string[], faults: Findings): void {
  for (const column of columns) {
    const [value = null, place] = [version.row[column], version.places[column]];
    const [earlier = null, other] = [page.row[column], page.places[column]];
    if (!place) continue;
    if (!other || earlier === null) [page.row[column], page.places[column]] = [value, place];
    else if (value !== null && value !== earlier) {
      const key = column === 'internalId' ? 'id' : column;
      const shown = column === 'hidden' ? [value, earlier].map(Boolean) : [value, earlier];
      faults.add(
        place,
        `The ${key} is ${shown[0]} here, but ${shown[1]} at ${formatPlace(other)}. It belongs to the page: say it once.`,
      );
    }
  }
}
