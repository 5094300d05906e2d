import { HEIC_ADVICE } from '../../../content/media/check-upload.js';
import { type PageFileName, readPageFileName } from '../../../content/page-file-name.js';
import { isMediaName } from '../../../media/file-kinds.js';
import type { PageText } from '../../files/pages/page-text.js';
import type { SeedFile } from '../../files/seed-file.js';
import { PAGES_FOLDER, type Seeds } from '../../files/seed-folder.js';
import type { Review } from '../../findings.js';
import type { LanguageList } from '../language-list.js';

/** File managers name a copy "about.en copy.md" or "about.en (2).md". */
const COPY = /^[\w-]+ [^.]*$/;

/** One file of a page, with what its path says. */
export interface PageFile extends PageFileName {
  readonly file: string;
  readonly seedFile: SeedFile;
  /** The language as the site spells it. */
  readonly lang: string;
  /** The text is missing if the file has a fault. */
  readonly text: PageText | undefined;
}

export interface LanguageContext {
  readonly languages: LanguageList;
  readonly defaultLang: string;
  /** The file of languages has a fault, so any language may be among those that could not be read. */
  readonly isIncomplete?: boolean;
}

/** Finds the page files among the files of `seeds/pages/`, and the page and the language of each. */
export function pageFiles(
  seeds: Seeds,
  { languages, defaultLang, isIncomplete }: LanguageContext,
  review: Review,
): PageFile[] {
  const find = (tag: string): string | undefined =>
    languages.find(tag) ?? (isIncomplete && looksLikeLanguage(tag) ? tag : undefined);
  const files = seeds.underPages.flatMap((seedFile): PageFile | [] => {
    const file = seedFile.name;
    if (isMediaName(file)) return [];
    const named = readPageFileName(file.slice(PAGES_FOLDER.length), (tag) => find(tag) !== undefined);
    const suffix = named?.langFrom === 'name' ? '' : (/[^/]\.([^./]+)\.\w+$/.exec(file)?.[1] ?? '');
    if (!named || COPY.test(suffix)) {
      review.warnings.add({ file }, `This file is ignored. ${named ? LOOKS_LIKE_A_COPY : whyNoPage(file)}`);
      return [];
    }
    const lang = find(named.lang ?? defaultLang);
    const isForeign = looksLikeLanguage(suffix);
    if (isForeign || lang === undefined) {
      const message = isForeign
        ? foreignSuffix(file, suffix, languages, defaultLang)
        : noDefault(languages, defaultLang);
      review.faults.add({ file, line: 1 }, message, `language ${isForeign ? suffix : defaultLang}`);
      return { ...named, file, seedFile, lang: isForeign ? suffix : defaultLang, text: undefined };
    }
    return { ...named, file, seedFile, lang, text: seeds.readPage(seedFile, named.format, lang) };
  });
  warnOfForeignFolders(files, defaultLang, review);
  return keepSecondIndexes(files, review);
}

const LOOKS_LIKE_A_COPY = 'It is named like a copy. To make it a page, end its name with its language, as in ".en.md".';

function whyNoPage(file: string): string {
  if (/\.hei[cf]$/i.test(file)) return HEIC_ADVICE;
  return 'Pages end in .md, .markdown or .html, and media are images, PDFs, office files, audio and video. To publish any other file, put it in public/.';
}

/** Many three-letter codes are also words, such as "min" and "new", so only those with their own locale count. */
function looksLikeLanguage(text: string): boolean {
  const [, code] = /^([a-z]{2,3})(?:[-_][a-z\d]{2,8})*$/i.exec(text) ?? [];
  if (code === undefined) return false;
  if (code.length === 3) return Intl.DateTimeFormat.supportedLocalesOf(code)[0] === code.toLowerCase();
  // A country's code, such as "jp", is often typed for its language.
  const names = (type: 'language' | 'region', name: string): boolean =>
    new Intl.DisplayNames('en', { type, fallback: 'none' }).of(name) !== undefined;
  return names('language', code) || names('region', code.toUpperCase());
}

function foreignSuffix(file: string, suffix: string, languages: LanguageList, defaultLang: string): string {
  if (languages.tags.length === 0 || suffix === defaultLang) return languages.unknown(suffix);
  const renamed = file.replace(/.*\//s, '').replace(/\.\w+$/, `.${languages.spell(defaultLang)}$&`);
  return `${languages.unknown(suffix)} If ".${suffix}" is part of the page's name, call the file ${renamed}`;
}

function noDefault(languages: LanguageList, defaultLang: string): string {
  const cause = `A file that names no language is in the config's defaultLang. ${languages.unknown(defaultLang)}`;
  return `${cause} Or set defaultLang to the language of this file.`;
}

/** A folder `it/` may well be a section, so it is only doubted on a site that has folders for its other languages. */
function warnOfForeignFolders(files: readonly PageFile[], defaultLang: string, { warnings }: Review): void {
  if (!files.some(({ langFrom }) => langFrom === 'folder')) return;
  for (const { file, name, langFrom } of files) {
    const [folder = '', below] = name.split('/');
    if (langFrom !== undefined || below === undefined || !looksLikeLanguage(folder)) continue;
    const message = `The folder "${folder}" is taken as a section in "${defaultLang}". If it is a language, add it to seeds/lang.yaml.`;
    warnings.add({ file }, message, `folder ${folder}`);
  }
}

/** Where a folder has another page in the same language, `_index.en.md` is a page called "_index" under it. */
function keepSecondIndexes(files: readonly PageFile[], { warnings }: Review): PageFile[] {
  const underscored = ({ file, langFrom }: PageFile): string | undefined =>
    langFrom === 'name' ? /\/(_index)\.[^./]+\.\w+$/i.exec(file)?.[1] : undefined;
  const keyOf = ({ lang, path }: PageFile): string => [lang, ...path].join('/');
  const taken = new Set(files.filter((file) => !underscored(file)).map(keyOf));
  return files.map((file) => {
    const name = underscored(file);
    if (name === undefined || !taken.has(keyOf(file))) return file;
    warnings.add({ file: file.file }, `Its folder has a page already, so this is a page called "${name}" under it.`);
    const path = [...file.path, name];
    return { ...file, path, name: path.join('/') };
  });
}
