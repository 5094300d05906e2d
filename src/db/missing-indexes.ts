import { sql } from 'kysely';
import type { Database } from './database.js';
import type { Queries } from './queries.js';

/** The columns by which lookups search each table. */
const NEEDED: readonly (readonly [table: string, ...columns: string[]])[] = [
  ['pages', 'pageId'],
  ['pages', 'lang', 'internalId'],
  ['structure', 'internalId'],
  ['structure', 'lineage'],
  ['values', 'lang', 'internalId'],
  ['loops', 'lang', 'internalId'],
];

/** A warning for each index that an adopted database lacks, with the statement that adds it. */
export async function missingIndexes(database: Database, { db, schema }: Queries): Promise<string[]> {
  const indexes = await database.indexes();
  return NEEDED.flatMap(([table, ...columns]) => {
    const stored = schema.storedTable(table);
    const served = indexes.some((index) => {
      const leading = index.columns.slice(0, columns.length);
      return index.table === stored && columns.every((name) => leading.includes(name.toLowerCase()));
    });
    if (served || !schema.has(table, ...columns)) return [];
    const parts = columns.map((name) => {
      // MySQL indexes only the start of a TEXT column.
      const long = schema.dialect === 'mysql' && /text|blob/.test(schema.column(table, name)?.type ?? '');
      return long ? sql`${sql.id(name)}(191)` : sql.id(name);
    });
    const name = sql.id(`${stored}_by_${columns.join('_')}`.toLowerCase());
    const statement = sql`CREATE INDEX ${name} ON ${sql.table(table)} (${sql.join(parts)});`.compile(db).sql;
    return `${stored} has no index on ${columns.join(' and ')}, so lookups read the whole table. Add it with: ${statement}`;
  });
}
