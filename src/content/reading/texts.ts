import { type Prepared, slot } from '../../db/queries.js';
import type { Schema } from '../../db/schema.js';
import type { Db, Row, Value } from '../../db/tables.js';
import { CaseInsensitiveMap } from '../case-insensitive-map.js';
import type { Language } from '../languages/language.js';
import { andThen, type MaybePromise } from '../maybe-promise.js';
import { bytesOf } from '../memo.js';
import type { Snapshot } from '../snapshot.js';
import { hasNumber } from './number-column.js';

/** The memo lists the pages that have rows of their own, so that other pages need no query. This limits that list. */
const MAX_LISTED_OWNERS = 5000;

export interface LoopRow {
  readonly rank: number;
  readonly params: CaseInsensitiveMap<Value>;
}

/** The rows of `loops` by name, then by lineage, in order of rank. */
export type Loops = CaseInsensitiveMap<Map<string, LoopRow[]>>;

/**
 * Reads the table `values` or `loops`. A row belongs to one page or, if it has no internalId, to all of its language.
 */
class TextTable<T> {
  private readonly shared: Prepared<Row>;
  private readonly own: Prepared<Row>;
  private readonly owners: Prepared<Row>;

  constructor(
    private readonly table: 'values' | 'loops',
    columns: readonly string[],
    private readonly arrange: (rows: Row[]) => T,
  ) {
    const alias = table === 'values' ? 'v' : 'l';
    const from = (db: Db, schema: Schema, names: readonly string[]) =>
      db
        .selectFrom(db.dynamic.table(table).as(alias))
        .select(names.filter((name) => schema.has(table, name)).map((name) => db.dynamic.ref(name)))
        .where(db.dynamic.ref('lang'), '=', slot(0))
        .$castTo<Row>();
    const id = (db: Db) => db.dynamic.ref('internalId');
    this.shared = (db, schema) =>
      from(db, schema, columns).$if(schema.has(table, 'internalId'), (query) => query.where(id(db), 'is', null));
    this.own = (db, schema) => from(db, schema, columns).where(hasNumber(schema, table, 'internalId', [slot(1)]));
    this.owners = (db, schema) =>
      from(db, schema, ['internalId'])
        .distinct()
        .where(id(db), 'is not', null)
        .limit(MAX_LISTED_OWNERS + 1);
  }

  /**
   * The sets of rows to search, in order: the page's own, its language's, and then the same for each fallback language.
   */
  layers(snapshot: Snapshot, language: Language, internalId: Value): MaybePromise<T[]> {
    const layers = snapshot.languages.chain(language).map(({ lang }) => this.inLanguage(snapshot, lang, internalId));
    const [only] = layers;
    return only && layers.length === 1 ? only : Promise.all(layers).then((all) => all.flat());
  }

  private inLanguage(snapshot: Snapshot, lang: string, internalId: Value): MaybePromise<T[]> {
    const { memo, queries } = snapshot;
    const load = async (): Promise<{ shared: T; owners: Set<Value | undefined>; bytes: number }> => {
      const exists = queries.schema.has(this.table, 'lang', 'param', 'value');
      const rows = exists ? await queries.run(this.shared, lang) : [];
      const owners = exists && queries.schema.has(this.table, 'internalId') ? await queries.run(this.owners, lang) : [];
      const ids = new Set(owners.map((row) => row.internalId));
      return { shared: this.arrange(rows), owners: ids, bytes: 2 * bytesOf(rows) + 32 * ids.size };
    };
    return andThen(
      memo.get([this.table, lang], load, ({ bytes }) => bytes),
      ({ shared, owners }) => {
        if (owners.size <= MAX_LISTED_OWNERS && !owners.has(internalId)) return [shared];
        return queries.run(this.own, lang, internalId).then((rows) => [this.arrange(rows), shared]);
      },
    );
  }
}

export const values = new TextTable('values', ['param', 'value'], (rows) => {
  const names = new CaseInsensitiveMap<Value>();
  for (const { param, value } of rows) names.set(String(param), value ?? null);
  return names;
});

export const loops = new TextTable('loops', ['loopName', 'lineage', 'rank', 'param', 'value'], (rows): Loops => {
  const byName: Loops = new CaseInsensitiveMap();
  for (const row of rows.sort((a, b) => Number(a.rank) - Number(b.rank))) {
    const [name, lineage, rank] = [String(row.loopName), String(row.lineage ?? ''), Number(row.rank ?? 0)];
    const byLineage = byName.get(name, true) ?? byName.set(name, new Map());
    const items = byLineage.get(lineage) ?? [];
    if (items.at(-1)?.rank !== rank) items.push({ rank, params: new CaseInsensitiveMap() });
    items.at(-1)?.params.set(String(row.param), row.value ?? null);
    byLineage.set(lineage, items);
  }
  return byName;
});
