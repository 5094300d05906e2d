import { sql } from 'kysely';
import { LIFETIMES } from '../../content/changefreq.js';
import { calendarDay } from '../../content/dates/calendar-day.js';
import type { Snapshot } from '../../content/snapshot.js';
import { batches, KEYS, keyOf, type TableName } from '../../content/writing/keys.js';
import { columnNameFault, rowFaults } from '../../content/writing/row-rules.js';
import type { Row, Value } from '../../db/tables.js';
import type { Findings } from '../findings.js';
import { plain } from '../merging/fingerprints.js';
import { nameOf } from '../seed-report.js';
import { FORMS } from '../table-forms.js';
import { wholeTree } from './whole-tree.js';

const IDS_PER_QUERY = 200;

/**
 * The rows that make a site what it is, as seed files have them. An adopted database's missing columns are filled in,
 * and rows that no visitor can see for want of a language or a page are left out.
 */
export class SiteRows {
  /** By id, in order. */
  readonly tree = new Map<number, Row>();

  private constructor(
    private readonly snapshot: Snapshot,
    private readonly warnings: Findings,
  ) {}

  static async read(snapshot: Snapshot, warnings: Findings): Promise<SiteRows> {
    const rows = new SiteRows(snapshot, warnings);
    const stored: Row[] = await snapshot.queries.db.selectFrom('structure').selectAll().execute();
    const ranked = snapshot.queries.schema.has('structure', 'rank');
    const custom = rows.custom('structure');
    const structure = stored.map((row) =>
      rows.shaped('structure', ranked ? row : { ...row, rank: row.internalId ?? null }, custom),
    );
    for (const row of wholeTree(structure, warnings))
      rows.tree.set(Number(row.internalId), rows.checked('structure', row));
    return rows;
  }

  columns(table: TableName): string[] {
    if (table === 'redirects') return ['from', 'to'];
    return [...FORMS[table].columns, ...this.custom(table).values()];
  }

  /** The site's own columns: from the name in the database to the one in the files. */
  custom(table: TableName): Map<string, string> {
    const { columns, open } = FORMS[table];
    const names = open ? this.snapshot.queries.schema.columns(table).filter((name) => !columns.includes(name)) : [];
    return new Map(names.map((name) => [name, this.usable(table, name)]));
  }

  /** A table's rows, a batch at a time. Of `structure` and `pages`, only those with these ids. */
  async *of(table: TableName, ids: readonly number[]): AsyncGenerator<Row[]> {
    if (table === 'lang')
      yield this.snapshot.languages.all.map(({ row }) => this.checked(table, this.shaped(table, row)));
    else if (table === 'structure')
      yield* batches(ids.map((id) => this.tree.get(id)).filter((row) => row !== undefined));
    else if (table === 'pages') for await (const { rows } of this.pagesOf(ids)) yield rows;
    else yield* this.ofPages(table);
  }

  /** The rows of `pages` that have these ids. */
  async *pagesOf(ids: Iterable<number>): AsyncGenerator<{ ids: number[]; rows: Row[] }> {
    for (const batch of batches(ids, IDS_PER_QUERY)) yield { ids: batch, rows: await this.select('pages', batch) };
  }

  /** The rows of `loops` that belong to these pages. */
  async loopsOf(ids: readonly number[]): Promise<Row[]> {
    return this.snapshot.queries.schema.has('loops', 'lang', 'internalId', 'param', 'value')
      ? this.select('loops', ids)
      : [];
  }

  /** The ids that a table has rows for. */
  async idsIn(table: TableName): Promise<Set<number>> {
    const { db, schema } = this.snapshot.queries;
    if (!schema.has(table, 'internalId')) return new Set();
    const { rows } = await sql<Row>`select distinct ${sql.id('internalId')} from ${sql.table(table)}`.execute(db);
    const ids = rows.flatMap(({ internalId = null }) => {
      if (typeof internalId === 'number' && this.tree.has(internalId)) return internalId;
      if (internalId !== null)
        this.warnings.add({}, `The ${table} with the id ${internalId} are left out: structure has no such row.`);
      return [];
    });
    return new Set(ids.sort((a, b) => a - b));
  }

  private async *ofPages(table: TableName): AsyncGenerator<Row[]> {
    const { schema } = this.snapshot.queries;
    const shares = table === 'values' || table === 'loops';
    if (!schema.has(table, 'lang', ...(shares ? ['param', 'value'] : []))) return;
    if (shares) yield await this.select(table, undefined);
    for (const ids of batches(await this.idsIn(table), IDS_PER_QUERY)) {
      yield table === 'redirects' ? await this.redirects(ids) : await this.select(table, ids);
    }
  }

  private async redirects(ids: readonly number[]): Promise<Row[]> {
    const rows = await this.snapshot.queries.db
      .selectFrom('redirects as r')
      .innerJoin('pages as p', (join) => join.onRef('p.lang', '=', 'r.lang').onRef('p.internalId', '=', 'r.internalId'))
      .select(['r.path', 'p.pageId'])
      .where('r.internalId', 'in', ids)
      .execute();
    return rows
      .sort((a, b) => (a.path < b.path ? -1 : 1))
      .map(({ path, pageId }) => ({ from: path.replace(/%|^\s|\s$/g, encodeURIComponent), to: pageId }));
  }

  /** With no ids, the rows that all pages share. */
  private async select(table: TableName, ids: readonly number[] | undefined): Promise<Row[]> {
    const { queries, languages } = this.snapshot;
    const id = queries.schema.column(table, 'internalId');
    // SQLite compares a column of no type as it was filled, and Perl fills with text.
    const wanted = ids && sql`in (${sql.join(id?.type === '' ? [...ids, ...ids.map(String)] : ids)})`;
    const where = id ? sql`where ${sql.id('internalId')} ${wanted ?? sql`is null`}` : sql``;
    const { rows } = await sql<Row>`select * from ${sql.table(table)} ${where}`.execute(queries.db);

    const custom = this.custom(table);
    const byKey = new Map<string, Row>();
    for (const stored of rows) {
      const lang = languages.find(String(stored.lang))?.lang;
      if (lang === undefined)
        this.warnings.add({}, `The ${table} in "${stored.lang}" are left out: lang has no such row.`);
      else {
        const row = this.checked(table, this.shaped(table, { ...stored, lang }, custom));
        byKey.set(keyOf(table, row), row);
      }
    }
    return [...byKey.values()].sort((a, b) => compareKeys(table, a, b));
  }

  private shaped(table: TableName, stored: Readonly<Row>, custom = this.custom(table)): Row {
    const { columns, defaults } = FORMS[table];
    const row: Row = {};
    for (const column of columns) {
      const value =
        stored[column] === undefined || column !== 'priority' ? (stored[column] ?? defaults[column]) : stored[column];
      row[column] = asServed(table, column, value ?? null);
    }
    for (const [column, name] of custom)
      row[name] = stored[column] === null || stored[column] === undefined ? null : String(stored[column]);
    return row;
  }

  private checked(table: TableName, row: Row): Row {
    for (const { message } of rowFaults(table, row))
      this.warnings.add({}, `seed will refuse ${nameOf(table, row)}: ${message}`);
    return row;
  }

  private usable(table: TableName, column: string): string {
    if (!columnNameFault(column)) return column;
    const name = column.replace(/[^\p{L}\p{M}\p{N}_-]+/gu, '_');
    const usable = columnNameFault(name) ? `_${name.slice(0, 20)}` : name;
    this.warnings.add({}, `The column "${column}" of ${table} is written as "${usable}".`);
    return usable;
  }
}

/** What a stored value comes to on the site. */
function asServed(table: TableName, column: string, value: Value): Value {
  if (column === 'lastmod') return calendarDay(value) ?? null;
  if (column === 'changefreq')
    return [...LIFETIMES.keys()].find((known) => known === String(value).trim().toLowerCase()) ?? null;
  if (column === 'bodyFormat') return value === 'markdown' || value === 'html' ? value : null;
  if (column === 'draft' || column === 'priority') return plain(table, column, value);
  return value === null || column === 'internalId' || column === 'rank' ? value : String(value);
}

/** Page by page, with the languages of one text side by side for a translator. */
function compareKeys(table: TableName, a: Readonly<Row>, b: Readonly<Row>): number {
  const [lang, ...rest] = KEYS[table];
  const column = [...rest, lang].find((name) => a[name] !== b[name]) ?? lang;
  return (a[column] ?? '') < (b[column] ?? '') ? -1 : 1;
}
