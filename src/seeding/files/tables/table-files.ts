import type { TableName } from '../../../content/writing/keys.js';
import { didYouMean } from '../../../text/nearest.js';
import type { Review } from '../../findings.js';
import { checkSize } from '../../limits.js';
import { TABLES } from '../../table-forms.js';
import { ParsedFiles } from '../parsed-files.js';
import type { SeedFile } from '../seed-file.js';
import { warnOfEncoding } from '../warn-of-encoding.js';
import type { RawRecord } from './raw-record.js';
import { readTableText, type TextFormat } from './read-table-text.js';
import type { SheetRows } from './xlsx/read-xlsx-rows.js';

const FORMATS = new Map<string, TextFormat | 'xlsx'>([
  ['csv', 'csv'],
  ['tsv', 'csv'],
  ['json', 'json'],
  ['yaml', 'yaml'],
  ['yml', 'yaml'],
  ['xlsx', 'xlsx'],
]);
const EXTENSIONS = '.csv, .tsv, .xlsx, .json or .yaml';
/** Matches the bytes of a file that holds only a byte-order mark, white space and empty cells, in any encoding. */
const BLANK = /^[\xef\xbb\xbf\xfe\xff]*("?sep=.*)?[\s\0,;]*$/i;
const EMPTY = 'This file is empty, as a failed save leaves it.';

export interface TableFile {
  readonly file: string;
  readonly table: TableName;
  /** The format is `unknown` for a file such as values.ods, which gives no records. */
  readonly format: TextFormat | 'xlsx' | 'unknown';
  readonly source: SeedFile;
  /** Reads the records, and throws at a fault. It may be called again. */
  records(): Iterable<RawRecord>;
  /** Returns a reason if the file could not tell anything about its table, not even that the table has no rows. */
  whyUnread(): string | undefined;
}

type Named = Pick<TableFile, 'file' | 'table' | 'format' | 'source'>;
type Content = Pick<TableFile, 'records' | 'whyUnread'>;

/** Opens the files that hold tables. YAML and .xlsx are slow to parse, so their rows are kept until they change. */
export class TableFiles {
  private readonly yaml = new ParsedFiles<RawRecord[]>();
  private readonly workbooks = new ParsedFiles<Promise<SheetRows>>();

  /** Opens the files that are named after a table, and hands back the others. */
  async open(sources: readonly SeedFile[], review: Review): Promise<{ tableFiles: TableFile[]; others: SeedFile[] }> {
    const named = sources.flatMap((source) => tableIn(source) ?? []);
    const tableFiles: TableFile[] = [];
    for (const given of named) {
      const isSpreadsheet = given.format === 'xlsx' || given.format === 'unknown';
      const exported = isSpreadsheet && named.find(({ table, format }) => table === given.table && format === 'csv');
      // People keep a workbook beside the CSV that they export from it.
      if (exported)
        review.warnings.add({ file: given.file }, `This file is ignored, because ${exported.file} is read.`);
      else tableFiles.push({ ...given, ...(await this.content(given, review)) });
    }
    for (const parsed of [this.yaml, this.workbooks]) parsed.keepOnly(new Set(named.map(({ file }) => file)));
    return { tableFiles, others: sources.filter((source) => !named.some((given) => given.source === source)) };
  }

  private async content({ file, table, format, source }: Named, review: Review): Promise<Content> {
    if (format === 'xlsx') return this.workbook(source, table, review);
    if (format !== 'unknown') return this.text(source, table, format, review);
    const cause = `This format cannot be read. Save the table as ${EXTENSIONS}.`;
    review.warnings.add({ file }, `This file is ignored. ${cause}`);
    return { records: () => [], whyUnread: () => cause };
  }

  private text(source: SeedFile, table: TableName, format: TextFormat, review: Review): Content {
    const { yaml } = this;
    return {
      *records() {
        const read = (): Iterable<RawRecord> => readTableText(source, table, format);
        const parsed = format === 'yaml' ? yaml.of(source, () => [...read()]) : { source, value: read() };
        yield* parsed.value;
        warnOfEncoding(parsed.source, review);
      },
      whyUnread: () => (BLANK.test(source.bytes(1).toString('latin1')) ? EMPTY : undefined),
    };
  }

  private async workbook(source: SeedFile, table: TableName, { warnings }: Review): Promise<Content> {
    const { name: file } = source;
    try {
      checkSize('xlsx', source.size, { file });
      const { readXlsxRows } = await import('./xlsx/read-xlsx-rows.js');
      const parsed = this.workbooks.of(source, () => readXlsxRows(source.bytes(source.size), file, table));
      const { records, warning } = await parsed.value;
      if (warning) warnings.add({ file }, warning);
      return { records: () => records ?? [], whyUnread: () => (records ? undefined : EMPTY) };
    } catch (error) {
      // The fault is thrown when the rows are asked for, as it is for every other format.
      const records = (): never => {
        throw error;
      };
      return { records, whyUnread: () => undefined };
    }
  }
}

function tableIn(source: SeedFile): Named | undefined {
  const [, stem, extension = ''] = /^seeds\/(\w+)\.([^/]+)$/.exec(source.name.toLowerCase()) ?? [];
  const table = TABLES.find((name) => name === stem);
  return table && { file: source.name, table, format: FORMATS.get(extension) ?? 'unknown', source };
}

export function whyNoTable(file: string): string {
  const stem = /([^/.]*)[^/]*$/.exec(file)?.[1] ?? '';
  const hint = TABLES.some((table) => table === stem) ? '' : didYouMean(stem, TABLES);
  return `The tables are ${TABLES.join(', ')}, each as ${EXTENSIONS}.${hint}`;
}
