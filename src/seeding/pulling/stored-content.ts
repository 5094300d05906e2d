import { sql } from 'kysely';
import { calendarDay } from '../../content/dates/calendar-day.js';
import type { Parent } from '../../content/tree/lineages.js';
import { KEYS, type TableName } from '../../content/writing/keys.js';
import { selectRows } from '../../content/writing/stored-rows.js';
import type { Queries } from '../../db/queries.js';
import type { Row } from '../../db/tables.js';
import { fingerprintsOf, plain } from '../merging/fingerprints.js';
import { mergeFields } from '../merging/merge-fields.js';
import { StoredSite } from '../planning/stored-site.js';
import { FORMS } from '../table-forms.js';

/** The database as `pull` reads it. The tree and the addresses are held in memory, and texts are read when needed. */
export class StoredContent {
  /** The ids under each parent, by rank. */
  readonly children = new Map<Parent, number[]>();

  private constructor(
    readonly queries: Queries,
    readonly site: StoredSite,
    /** The pageIds of each page, by language. */
    private readonly pageIds: ReadonlyMap<number, ReadonlyMap<string, string>>,
  ) {
    for (const [id, { lineage }] of [...site.structure].sort(([, a], [, b]) => Number(a.rank) - Number(b.rank))) {
      const parent = site.parentAt(String(lineage ?? ''));
      this.children.get(parent)?.push(id) ?? this.children.set(parent, [id]);
    }
  }

  static async read(queries: Queries): Promise<StoredContent> {
    const pageIds = new Map<number, Map<string, string>>();
    const pages = queries.db.selectFrom('pages').select(['internalId', 'lang', 'pageId']).orderBy('lang');
    for (const { internalId, lang, pageId } of await pages.execute()) {
      pageIds.set(internalId, (pageIds.get(internalId) ?? new Map()).set(lang, pageId));
    }
    return new StoredContent(queries, await StoredSite.read(queries), pageIds);
  }

  addressesOf(id: number): ReadonlyMap<string, string> {
    return this.pageIds.get(id) ?? new Map();
  }

  /** The key columns of every row of a table, in a fixed order. */
  async keys(table: TableName): Promise<Row[]> {
    const columns = sql.join(KEYS[table].map((column) => sql.id(column)));
    const order = sql.join([...KEYS[table].slice(1), KEYS[table][0]].map((column) => sql.id(column)));
    return (await sql<Row>`select ${columns} from ${sql.table(table)} order by ${order}`.execute(this.queries.db)).rows;
  }

  /** The rows that have the keys of these, by `keyOf`, with the columns and the types that seed files have. */
  async rows(table: TableName, keys: readonly Readonly<Row>[]): Promise<Map<string, Row>> {
    const rows = await selectRows(this.queries.db, table, keys);
    for (const [key, row] of rows) rows.set(key, asSeeded(table, row));
    return rows;
  }
}

export function asSeeded(table: TableName, stored: Readonly<Row>): Row {
  const { open, columns } = FORMS[table];
  const known = Object.entries(stored).filter(([column]) => open || table === 'redirects' || columns.includes(column));
  const row = Object.fromEntries(known.map(([column, value]) => [column, plain(table, column, value)]));
  return table === 'structure' ? { ...row, lastmod: calendarDay(row.lastmod) ?? null } : row;
}

/** The fields in which the database differs from a row of the files, by the rules of the merge. */
export function changedFields(table: TableName, given: Readonly<Row>, stored: Readonly<Row>): string[] {
  const prints = fingerprintsOf(table, given);
  // A column that the database lacks is one that the files are about to add.
  return mergeFields(table, prints, { row: given, prints }, stored).kept.filter((column) => column in stored);
}
