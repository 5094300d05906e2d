import path from 'node:path';
import { readPageFileName } from '../../../content/page-file-name.js';
import { PAGES_FOLDER } from '../../files/seed-folder.js';
import type { LanguageList } from '../../planning/language-list.js';
import type { PageFile } from '../../planning/pages/page-files.js';
import type { FilePage } from '../../planning/pages/page-tree.js';

/** How a page file is named, apart from its page and its language. */
export interface FileStyle {
  readonly langFrom: PageFile['langFrom'];
  /** The language as the path spells it. */
  readonly lang: string;
  /** The name of a file that stands inside its page's folder, such as `_index`. */
  readonly index: string | undefined;
  readonly extension: string;
}

export function styleOf({ file, name, langFrom, lang }: PageFile): FileStyle {
  const parts = path.posix.basename(file).split('.');
  const spelled = { name: parts.at(-2), folder: file.slice(PAGES_FOLDER.length).split('/')[0] };
  const index = /(^|\/)index$/.test(name) ? parts[0] : undefined;
  return { langFrom, lang: (langFrom && spelled[langFrom]) ?? lang, index, extension: path.extname(file) };
}

/** The path of a page's file in a style. Where that path would be misread, the language is put into the name. */
export function pathOf(source: string, style: FileStyle, languages: LanguageList): string {
  const { langFrom, lang, index = source === '' ? 'index' : undefined, extension } = style;
  const stem = index ? path.posix.join(source, index) : source;
  const named = `${stem}.${lang}${extension}`;
  const file = langFrom === 'name' ? named : `${langFrom === 'folder' ? `${lang}/` : ''}${stem}${extension}`;
  const read = readPageFileName(file, (tag) => languages.find(tag) !== undefined);
  return PAGES_FOLDER + (read?.path.join('/') === source ? file : named);
}

/** The habits of a `seeds/pages/` folder, which its new files follow. */
export class FolderStyle {
  /** The first file of each language. */
  private readonly byLanguage = new Map<string, PageFile>();
  private readonly parents = new Set<FilePage | undefined>();
  private readonly pages: readonly FilePage[];

  constructor(pages: Iterable<FilePage>) {
    this.pages = [...pages];
    for (const page of this.pages) {
      this.parents.add(page.parent);
      for (const [lang, { source }] of page.versions) if (!this.byLanguage.has(lang)) this.byLanguage.set(lang, source);
    }
  }

  /** The style for a new file, and the file that it takes after: one of its own page, else a sibling's, else any. */
  forNewFile(
    { lang, format, isParent }: { lang: string; format: PageFile['format']; isParent: boolean },
    own: FilePage | undefined,
    siblings: readonly FilePage[],
  ): { style: FileStyle; model: PageFile | undefined } {
    const isAlike = (page: FilePage): boolean => page.source !== '' && this.parents.has(page) === isParent;
    const hasFiles = (page: FilePage | undefined): boolean => Boolean(page?.versions.size);
    const alike = hasFiles(own)
      ? own
      : [siblings, this.pages].map((pages) => pages.find((page) => hasFiles(page) && isAlike(page))).find(Boolean);
    const fileOf = (page: FilePage | undefined): PageFile | undefined =>
      (page?.versions.get(lang) ?? page?.versions.values().next().value)?.source;
    const model = fileOf(alike) ?? fileOf(this.pages.find(hasFiles));
    const inLanguage = model?.lang === lang ? model : this.byLanguage.get(lang);
    const foreign = [model, ...this.byLanguage.values()].find((file) => file?.langFrom !== undefined);
    const naming = inLanguage ? styleOf(inLanguage) : { lang, langFrom: foreign?.langFrom ?? 'name' };
    const shape = model && styleOf(model);
    const style = {
      ...naming,
      index: alike ? shape?.index : isParent ? (shape?.index ?? 'index') : undefined,
      extension: shape && model.format === format ? shape.extension : format === 'html' ? '.html' : '.md',
    };
    return { style, model };
  }
}
