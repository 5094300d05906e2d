import type { Review } from '../findings.js';
import { checkSize } from '../limits.js';
import { listFiles } from './list-files.js';
import { type BodyFormat, type PageText, readPageText } from './page-text.js';
import { ParsedFiles } from './parsed-files.js';
import type { SeedFile } from './seed-file.js';
import { type TableFile, TableFiles, whyNoTable } from './table-files.js';
import { warnOfEncoding } from './warn-of-encoding.js';

const PAGE_FILE = /^seeds\/pages\/(.+\/)?([^/]+?)(?:\.([^./]+))?\.(md|markdown|html?)$/is;
/** How file managers name a copy: "about.en copy.md", "about.en (2).md". */
const COPY = /^[\w-]+ /;

export interface PageFile {
  readonly file: string;
  /** The folders and the name that lead to its page: none for the home page. */
  readonly path: readonly string[];
  /** As the file's name spells it. */
  readonly lang: string;
  readonly format: BodyFormat;
  /** Missing if the file has a fault. */
  readonly text: PageText | undefined;
}

export interface Seeds {
  readonly pageFiles: PageFile[];
  readonly tableFiles: TableFile[];
}

/** A site's `seeds/`. It parses a file again only when that has changed. The rows of CSV and JSON are never kept. */
export class SeedFolder {
  private readonly pages = new ParsedFiles<PageText>();
  private readonly tables = new TableFiles();

  constructor(private readonly siteFolder: string) {}

  read(review: Review): Seeds {
    const seeds: Seeds = { pageFiles: [], tableFiles: [] };
    const sources = listFiles(this.siteFolder, review.faults);
    for (const source of sources) {
      const { name: file } = source;
      const tableFile = this.tables.of(source, review);
      if (tableFile) seeds.tableFiles.push(tableFile);
      else if (!/\/readme(\.md|\.txt)?$/i.test(file)) {
        seeds.pageFiles.push(...this.pageFile(source, review));
      }
    }
    const names = new Set(sources.map(({ name }) => name));
    for (const parsed of [this.pages, this.tables]) parsed.keepOnly(names);
    return seeds;
  }

  private pageFile(source: SeedFile, review: Review): PageFile[] {
    const { name: file } = source;
    const [, folders = '', name, lang, extension = ''] = PAGE_FILE.exec(file) ?? [];
    if (name === undefined || COPY.test(lang ?? '')) {
      review.warnings.add({ file }, `This file is ignored. ${whyIgnored(file)}`);
      return [];
    }
    if (lang === undefined) {
      review.faults.add({ file, line: 1 }, `The name must say the language, such as ${name}.en.${extension}`);
      return [];
    }
    const format = /^h/i.test(extension) ? 'html' : 'markdown';
    const path = [...folders.split('/').slice(0, -1), ...(name.toLowerCase() === 'index' ? [] : [name])];
    let text: PageText | undefined;
    try {
      checkSize('page', source.size, { file });
      const parsed = this.pages.of(source, () => readPageText(source.text(), format, file));
      warnOfEncoding(parsed.source, review);
      text = parsed.value;
    } catch (error) {
      review.faults.caught(error);
    }
    return [{ file, path, lang, format, text }];
  }
}

function whyIgnored(file: string): string {
  if (/^seeds\/pages\//i.test(file)) return 'Pages are named like about.en.md or .html; images belong in public/.';
  return whyNoTable(file);
}
