import type { TableName } from '../../content/writing/keys.js';
import { didYouMean } from '../../text/nearest.js';
import type { Review } from '../findings.js';
import { checkSize } from '../limits.js';
import { headerTest, TABLES } from '../table-forms.js';
import { listFiles } from './list-files.js';
import { type BodyFormat, type PageText, readPageText } from './page-text.js';
import type { RawRecord } from './raw-record.js';
import { readCsvRows } from './read-csv-rows.js';
import { readJsonRows } from './read-json-rows.js';
import { readYamlRows } from './read-yaml.js';
import type { SeedFile } from './seed-file.js';

const TABLE_FILE = /^seeds\/(\w+)\.(csv|tsv|json|ya?ml)$/i;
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

export interface TableFile {
  readonly file: string;
  readonly table: TableName;
  /** Can be read more than once, and throws where it cannot be read on. With `skim`, long texts may be cut short. */
  records(skim: boolean): Iterable<RawRecord>;
}

export interface Seeds {
  readonly pageFiles: PageFile[];
  readonly tableFiles: TableFile[];
}

/** What was read from files that are still the same. */
class Parsed<T> {
  private readonly byFile = new Map<string, { source: SeedFile; value: T }>();

  of(source: SeedFile, parse: () => T): { source: SeedFile; value: T } {
    const known = this.byFile.get(source.name);
    const entry = known?.source.stamp === source.stamp ? known : { source, value: parse() };
    this.byFile.set(source.name, entry);
    return entry;
  }

  keepOnly(names: ReadonlySet<string>): void {
    for (const name of this.byFile.keys()) if (!names.has(name)) this.byFile.delete(name);
  }
}

/** A site's `seeds/`. It parses a file again only when that has changed. The rows of CSV and JSON are never kept. */
export class SeedFolder {
  private readonly pages = new Parsed<PageText>();
  private readonly tables = new Parsed<RawRecord[]>();

  constructor(private readonly siteFolder: string) {}

  read(review: Review): Seeds {
    const seeds: Seeds = { pageFiles: [], tableFiles: [] };
    const sources = listFiles(this.siteFolder, review.faults);
    for (const source of sources) {
      const { name: file } = source;
      const [, stem, extension = ''] = TABLE_FILE.exec(file) ?? [];
      const table = TABLES.find((name) => name === stem?.toLowerCase());
      if (table) {
        const records = (skim: boolean): Iterable<RawRecord> => {
          if (/sv$/i.test(extension)) return csvRows(source, table, skim, review);
          return /json/i.test(extension) ? jsonRows(source, review) : this.yamlRows(source, review);
        };
        seeds.tableFiles.push({ file, table, records });
      } else if (!/\/readme(\.md|\.txt)?$/i.test(file)) {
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

  private yamlRows(source: SeedFile, review: Review): RawRecord[] {
    const { name: file } = source;
    checkSize('yaml', source.size, { file });
    const parsed = this.tables.of(source, () => readYamlRows(source.text(), file));
    warnOfEncoding(parsed.source, review);
    return parsed.value;
  }
}

function jsonRows(source: SeedFile, review: Review): Iterable<RawRecord> {
  checkSize('json', source.size, { file: source.name });
  const text = source.text();
  warnOfEncoding(source, review);
  return readJsonRows(text, source.name);
}

function* csvRows(source: SeedFile, table: TableName, skim: boolean, review: Review): Generator<RawRecord> {
  checkSize('csv', source.size, { file: source.name });
  yield* readCsvRows(source, headerTest(table), skim);
  warnOfEncoding(source, review);
}

function warnOfEncoding({ name, isWindows1252 }: SeedFile, { warnings }: Review): void {
  if (!isWindows1252) return;
  warnings.add(
    { file: name },
    'It is not UTF-8, so it was read as Windows-1252. If letters look wrong, save it as UTF-8.',
  );
}

function whyIgnored(file: string): string {
  if (/^seeds\/pages\//i.test(file)) return 'Pages are named like about.en.md or .html; images belong in public/.';
  const stem = /([^/.]*)[^/]*$/.exec(file)?.[1] ?? '';
  const hint = TABLES.some((table) => table === stem) ? '' : didYouMean(stem, TABLES);
  return `The tables are ${TABLES.join(', ')}, each as .csv, .tsv, .json or .yaml.${hint}`;
}
