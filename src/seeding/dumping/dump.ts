import { eachUpload } from '../../content/uploads.js';
import type { Row } from '../../db/tables.js';
import type { Site } from '../../site/site.js';
import { Findings } from '../findings.js';
import { checkSize } from '../limits.js';
import { TemplateCheck } from '../planning/template-check.js';
import type { Counted } from '../seed-report.js';
import { TABLES } from '../table-forms.js';
import { OutFolder } from './out-folder.js';
import { PageFiles } from './page-files.js';
import { SiteRows } from './site-rows.js';
import { TABLE_FORMATS, type TableFormat } from './table-formats.js';

export const DUMP_FORMATS = ['pages', 'csv', 'json', 'yaml'] as const;

export interface DumpOptions {
  /** The folder that is to be a site's `seeds/`. */
  readonly out: string;
  readonly format?: (typeof DUMP_FORMATS)[number] | undefined;
  /** Moves the seed files that are there aside. */
  readonly force?: boolean | undefined;
}

export interface DumpReport {
  readonly counts: Partial<Record<Counted, number>>;
  /** Where the files are that `force` replaced. */
  readonly replaced: string | undefined;
  readonly warnings: readonly string[];
}

/** Writes a database out as seed files, a few pages at a time. It only reads, so the database may be an adopted one. */
export async function dump(site: Site, { out, format = 'pages', force = false }: DumpOptions): Promise<DumpReport> {
  await site.requireTables();
  const warnings = new Findings();
  const snapshot = await site.reachable();
  const rows = await SiteRows.read(snapshot, warnings);
  const templates = new TemplateCheck(site, { faults: warnings, warnings });
  for (const { template } of rows.tree.values()) templates.check(String(template), {});
  const counts: DumpReport['counts'] = {};
  const folder = new OutFolder(out, force);
  try {
    const withText = await rows.idsIn('pages');
    const pageFiles = format === 'pages' ? new PageFiles(rows, withText, site.settings) : undefined;
    for await (const { path, text } of pageFiles?.files() ?? []) {
      folder.append(path, text);
      counts.pages = (counts.pages ?? 0) + 1;
    }
    const unfiled = [...rows.tree.keys()].filter((id) => !pageFiles?.ids.has(id));
    const extension = format === 'pages' ? 'yaml' : format;
    for (const table of TABLES) {
      const file = `${table}.${extension}`;
      const { count, bytes } = await writeTable(
        rows.of(table, unfiled),
        rows.columns(table),
        TABLE_FORMATS[extension],
        (text) => folder.append(file, text),
      );
      counts[table] = (counts[table] ?? 0) + count;
      try {
        checkSize(extension, bytes, { file });
      } catch (error) {
        warnings.caught(error);
      }
    }
    for await (const { name, bytes } of eachUpload(snapshot.queries)) {
      folder.append(`uploads/${name}`, bytes);
      counts.uploads = (counts.uploads ?? 0) + 1;
    }
    counts.structure = rows.tree.size;
    return { counts, replaced: folder.commit(), warnings: warnings.lines() };
  } finally {
    folder.close();
  }
}

/** A table with no rows gets no file. */
async function writeTable(
  batches: AsyncIterable<Row[]>,
  columns: readonly string[],
  format: TableFormat,
  append: (text: string) => void,
): Promise<{ count: number; bytes: number }> {
  let [count, bytes] = [0, 0];
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    const text = (count === 0 ? format.start(columns) : '') + format.rows(rows, columns, count === 0);
    append(text);
    count += rows.length;
    bytes += Buffer.byteLength(text);
  }
  if (count > 0) append(format.end);
  return { count, bytes };
}
