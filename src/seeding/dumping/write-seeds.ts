import path from 'node:path';
import type { Snapshot } from '../../content/snapshot.js';
import { keyOf } from '../../content/writing/keys.js';
import type { Row } from '../../db/tables.js';
import type { Site } from '../../site/site.js';
import type { Findings } from '../findings.js';
import { checkSize } from '../limits.js';
import type { Lock } from '../lock/lock.js';
import { formatLock, LOCK_FILE } from '../lock/lock-text.js';
import { storedNames } from '../lock/page-names.js';
import { TemplateCheck } from '../planning/template-check.js';
import type { Counted } from '../seed-report.js';
import { TABLES } from '../table-forms.js';
import { MediaFiles } from './media-files.js';
import type { OutFolder } from './out-folder.js';
import { PageFiles } from './page-files.js';
import { SiteRows } from './site-rows.js';
import { TABLE_FORMATS, type TableFormat } from './table-formats.js';

export type DumpFormat = 'pages' | keyof typeof TABLE_FORMATS;
export type Counts = Partial<Record<Counted, number>>;

interface Destination {
  readonly folder: OutFolder;
  readonly format: DumpFormat;
  readonly warnings: Findings;
  /** The lock that the new files start from. */
  readonly lock: Lock;
}

/** Writes all of a site's content as seed files. It counts them, and tells where the files beside pages have gone. */
export async function writeSeeds(
  site: Site,
  snapshot: Snapshot,
  { folder, format, warnings, lock }: Destination,
): Promise<{ counts: Counts; mediaMoves: ReadonlyMap<string, string> }> {
  const rows = await SiteRows.read(snapshot, warnings);
  const withText = await rows.idsIn('pages');
  const names = await storedNames(snapshot.queries);
  const media = await MediaFiles.read(snapshot.queries, names);
  for (const { name, internalId, former } of names) {
    if (rows.tree.has(internalId)) lock.addName(internalId, name, !former);
  }
  // The dumped files state every rank, and the redirects of every page that is there.
  lock.pins = [];
  for (const [address, pages] of lock.addresses) {
    if (pages.some(({ internalId }) => withText.has(internalId))) lock.addresses.delete(address);
  }

  const counts: Counts = {};
  const pageFiles =
    format === 'pages' ? new PageFiles(rows, withText, site.settings, lock, media.inOwnFolder) : undefined;
  const templates = new TemplateCheck(site, { faults: warnings, warnings });
  for (const [id, { template }] of rows.tree) {
    if (withText.has(id) || !pageFiles?.ids.has(id)) templates.check(String(template), {});
  }
  for await (const { path, text } of pageFiles?.files() ?? []) {
    folder.append(path, text);
    counts.pages = (counts.pages ?? 0) + 1;
  }
  counts.loops = pageFiles?.loopKeys.size;

  const unfiled = [...rows.tree.keys()].filter((id) => !pageFiles?.ids.has(id));
  const extension = format === 'pages' ? 'yaml' : format;
  for (const table of TABLES) {
    const file = `${table}.${extension}`;
    const isLeft = (row: Row): boolean => table !== 'loops' || !pageFiles?.loopKeys.has(keyOf(table, row));
    const batches = filtered(rows.of(table, unfiled), isLeft);
    const { count, bytes } = await writeTable(batches, rows.columns(table), TABLE_FORMATS[extension], (text) =>
      folder.append(file, text),
    );
    counts[table] = (counts[table] ?? 0) + count;
    try {
      checkSize(extension, bytes, { file });
    } catch (error) {
      warnings.caught(error);
    }
  }
  const mediaCount = await media.write(folder, pageFiles?.names ?? new Map(), warnings);
  if (mediaCount > 0) counts.uploads = mediaCount;
  counts.structure = rows.tree.size;

  lock.rename(new Map([...unfiled.map((id): [number, string[]] => [id, []]), ...(pageFiles?.names ?? [])]));
  const hasFormerNames = [...lock.names.values()].some((names) => [...names.values()].includes(false));
  const text = lock.exists || hasFormerNames || lock.pins.length > 0 ? formatLock(lock) : '';
  if (text) folder.append(path.basename(LOCK_FILE), text);
  return { counts, mediaMoves: media.moves };
}

async function* filtered(batches: AsyncIterable<Row[]>, keeps: (row: Row) => boolean): AsyncGenerator<Row[]> {
  for await (const rows of batches) yield rows.filter(keeps);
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
