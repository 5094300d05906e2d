import type { TableName } from '../../content/writing/keys.js';
import { didYouMean } from '../../text/nearest.js';
import type { Review } from '../findings.js';
import { checkSize } from '../limits.js';
import { headerTest, TABLES } from '../table-forms.js';
import { ParsedFiles } from './parsed-files.js';
import type { RawRecord } from './raw-record.js';
import { readCsvRows } from './read-csv-rows.js';
import { readJsonRows } from './read-json-rows.js';
import { readYamlRows } from './read-yaml.js';
import type { SeedFile } from './seed-file.js';
import { warnOfEncoding } from './warn-of-encoding.js';

const TABLE_FILE = /^seeds\/(\w+)\.(csv|tsv|json|ya?ml)$/i;

export interface TableFile {
  readonly file: string;
  readonly table: TableName;
  /** Can be read more than once, and throws where it cannot be read on. With `skim`, long texts may be cut short. */
  records(skim: boolean): Iterable<RawRecord>;
}

/** Opens the files that hold tables, each with the reader for its format. */
export class TableFiles {
  private readonly tables = new ParsedFiles<RawRecord[]>();

  /** The table that a file holds, if its name is that of a table. */
  of(source: SeedFile, review: Review): TableFile | undefined {
    const { name: file } = source;
    const [, stem, extension = ''] = TABLE_FILE.exec(file) ?? [];
    const table = TABLES.find((name) => name === stem?.toLowerCase());
    if (!table) return undefined;
    const records = (skim: boolean): Iterable<RawRecord> => {
      if (/sv$/i.test(extension)) return csvRows(source, table, skim, review);
      return /json/i.test(extension) ? jsonRows(source, review) : this.yamlRows(source, review);
    };
    return { file, table, records };
  }

  keepOnly(names: ReadonlySet<string>): void {
    this.tables.keepOnly(names);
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

export function whyNoTable(file: string): string {
  const stem = /([^/.]*)[^/]*$/.exec(file)?.[1] ?? '';
  const hint = TABLES.some((table) => table === stem) ? '' : didYouMean(stem, TABLES);
  return `The tables are ${TABLES.join(', ')}, each as .csv, .tsv, .json or .yaml.${hint}`;
}
