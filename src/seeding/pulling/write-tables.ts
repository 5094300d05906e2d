import { foldPath, tidyPath } from '../../content/page-id.js';
import { keyOf, type TableName } from '../../content/writing/keys.js';
import type { Row, Value } from '../../db/tables.js';
import type { TableFile } from '../files/tables/table-files.js';
import { pathOf } from '../planning/page-index.js';
import type { Plan } from '../planning/planner.js';
import type { SeedRow } from '../planning/seed-row.js';
import { TABLES } from '../table-forms.js';
import { differences } from './differences.js';
import type { DraftFolder } from './draft-folder.js';
import type { StoredContent } from './stored-content.js';
import { editTableFile } from './tables/edit-table-file.js';
import { newTableFile } from './tables/new-table-file.js';

export interface TableContext {
  readonly plan: Plan;
  readonly stored: StoredContent;
  readonly tableFiles: readonly TableFile[];
  /** The keys of the rows that page files hold. */
  readonly inPageFiles: Readonly<Record<TableName, ReadonlySet<string>>>;
}

/** Makes the tables' files say what the database does. A redirect that no file has goes into the lock. */
export async function writeTables(draft: DraftFolder, context: TableContext): Promise<void> {
  for (const table of TABLES) await writeTable(draft, table, context);
}

async function writeTable(draft: DraftFolder, table: TableName, context: TableContext): Promise<void> {
  const { plan, stored, inPageFiles } = context;
  const readable = context.tableFiles.filter(({ format }) => format !== 'unknown');
  const files = readable.filter((file) => file.table === table);
  const edits = new Map(files.map(({ file }) => [file, { change: new Map<number, Row>(), remove: new Set<number>() }]));
  const inTables = new Set<string>();
  // A new row names its page as the file's other rows do, and states a date only if they do.
  const habits = { names: new Map<unknown, Value>(), hasDates: false };
  for await (const { given, row, columns } of differences(plan, stored, table, ({ index }) => index !== undefined)) {
    const { file, index = -1, reference } = given;
    const cells = row && (await changedCells(table, given, row, columns, context));
    if (!cells) edits.get(file)?.remove.add(index);
    else if (Object.keys(cells).length > 0) edits.get(file)?.change.set(index, cells);
    inTables.add(keyOf(table, given.row));
    if (cells && reference !== undefined) habits.names.set(given.row.internalId, cells.internalId ?? reference);
    habits.hasDates ||= 'lastmod' in given.row;
  }

  const isNew = (key: string): boolean => !inTables.has(key) && !inPageFiles[table].has(key);
  const keys = (await stored.keys(table)).filter((key) => isNew(keyOf(table, key)));
  const found = await stored.rows(table, keys);
  const rows = keys.map((key) => found.get(keyOf(table, key))).filter((row) => row !== undefined);
  if (table === 'redirects') lockRedirects(rows, context);
  const added = table === 'redirects' ? [] : rows;
  for (const row of added) {
    if (habits.names.has(row.internalId)) row.internalId = habits.names.get(row.internalId) ?? null;
    if (table === 'structure' && !habits.hasDates) delete row.lastmod;
  }

  if (files.length === 0 && added.length > 0) {
    const { file, bytes } = newTableFile(
      table,
      added,
      readable.findLast((other) => other.table !== 'lang') ?? readable[0],
    );
    draft.write(file, bytes);
  }
  for (const file of files) {
    const { change = new Map(), remove = new Set<number>() } = edits.get(file.file) ?? {};
    const add = file === files.at(-1) ? added : [];
    if (change.size + remove.size + add.length > 0)
      draft.write(file.file, await editTableFile(file, { change, remove, add }));
  }
}

/** The cells to change in a row of a file, under the names that such a file has. Nothing means that the row has to go. */
async function changedCells(
  table: TableName,
  given: SeedRow,
  row: Readonly<Row>,
  columns: readonly string[],
  context: TableContext,
): Promise<Row | undefined> {
  const { stored } = context;
  const id = Number(row.internalId);
  const isStale = !(await stillLeadsThere(given, context));
  if (table !== 'redirects') {
    const cells = Object.fromEntries(columns.map((column) => [column, row[column] ?? null]));
    const [anyAddress = id] = stored.addressesOf(id).values();
    return isStale ? { ...cells, internalId: stored.addressesOf(id).get(String(row.lang)) ?? anyAddress } : cells;
  }
  const to = stored.addressesOf(id).get(String(row.lang));
  if (to === undefined) return undefined;
  if (columns.includes('lang')) return { to, lang: row.lang ?? null };
  return isStale || columns.length > 0 ? { to } : {};
}

/** Whether the address by which a file names a page still leads there in a clone, at once or through the lock. */
async function stillLeadsThere({ reference, row }: SeedRow, { plan, stored }: TableContext): Promise<boolean> {
  if (reference === undefined) return true;
  const path = tidyPath(pathOf(reference));
  const own = [...stored.addressesOf(Number(row.internalId)).values()];
  if (own.some((pageId) => foldPath(pageId) === foldPath(path))) return true;
  const isFiled = plan.origins.redirects.has(keyOf('redirects', { path: foldPath(path) }));
  return !isFiled && (await stored.site.pageKnownAs(path))?.internalId === row.internalId;
}

function lockRedirects(rows: readonly Row[], { plan, stored }: TableContext): void {
  for (const { path, lang, internalId } of rows) {
    const page = { lang: String(lang), internalId: Number(internalId) };
    if (stored.addressesOf(page.internalId).has(page.lang)) plan.lock.addresses.set(String(path), [page]);
  }
}
