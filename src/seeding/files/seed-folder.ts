import type { Review } from '../findings.js';
import { checkSize } from '../limits.js';
import { LockFile } from '../lock/lock-file.js';
import { LOCK_FILE } from '../lock/lock-text.js';
import { listFiles } from './list-files.js';
import { type BodyFormat, type PageText, readPageText } from './pages/page-text.js';
import { ParsedFiles } from './parsed-files.js';
import type { SeedFile } from './seed-file.js';
import { type TableFile, TableFiles, whyNoTable } from './tables/table-files.js';
import { warnOfEncoding } from './warn-of-encoding.js';

export const PAGES_FOLDER = 'seeds/pages/';

/** The files of a `seeds/` folder, sorted by what they hold. */
export interface Seeds {
  /** Everything under `seeds/pages/`. Which of these are pages depends on the site's languages. */
  readonly underPages: readonly SeedFile[];
  readonly tableFiles: readonly TableFile[];
  readonly lockFile: LockFile;
  /** Parses a page file. If the file has a fault, it records that and returns undefined. */
  readPage(source: SeedFile, format: BodyFormat, lang: string): PageText | undefined;
}

/** A site's `seeds/`. It parses a file again only when that has changed. The rows of CSV and JSON are never kept. */
export class SeedFolder {
  private readonly pages = new ParsedFiles<PageText>();
  private readonly tables = new TableFiles();

  constructor(private readonly siteFolder: string) {}

  async read(review: Review, sources: readonly SeedFile[] = listFiles(this.siteFolder, review.faults)): Promise<Seeds> {
    const { tableFiles, others } = await this.tables.open(sources, review);
    const underPages: SeedFile[] = [];
    for (const source of others) {
      const { name: file } = source;
      if (file === LOCK_FILE || /\/readme(\.md|\.txt)?$/i.test(file)) continue;
      if (file.toLowerCase().startsWith(PAGES_FOLDER)) underPages.push(source);
      else review.warnings.add({ file }, `This file is ignored. ${whyNoTable(file)}`);
    }
    this.pages.keepOnly(new Set(underPages.map(({ name }) => name)));
    const lockFile = new LockFile(
      sources.find(({ name }) => name === LOCK_FILE),
      review.faults,
    );
    return {
      underPages,
      tableFiles,
      lockFile,
      readPage: (source, format, lang) => this.readPage(source, format, lang, review),
    };
  }

  private readPage(source: SeedFile, format: BodyFormat, lang: string, review: Review): PageText | undefined {
    const { name: file } = source;
    try {
      checkSize('page', source.size, { file });
      const parsed = this.pages.of(source, () => readPageText(source.text([lang]), format, file));
      warnOfEncoding(parsed.source, review);
      return parsed.value;
    } catch (error) {
      review.faults.caught(error);
      return undefined;
    }
  }
}
