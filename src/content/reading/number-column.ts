import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Schema } from '../../db/schema.js';

type Table = 'structure' | 'pages' | 'values' | 'loops';

/** In a SQLite column that has no type, 7 and '7' differ. Perl's driver stores numbers there as text. */
export function isUntyped(schema: Schema, table: Table, column: string): boolean {
  return schema.column(table, column)?.type === '';
}

/**
 * The condition that a column holds one of these numbers, be it stored as a number or as text. It can use the column's
 * index. A number may be an SQL expression. The query must give the table its first letter as an alias.
 */
export function hasNumber(
  schema: Schema,
  table: Table,
  column: string,
  numbers: readonly unknown[],
): RawBuilder<SqlBool> {
  const asText = isUntyped(schema, table, column) ? numbers.map((number) => sql`cast(${number} as text)`) : [];
  return sql`${sql.id(table.charAt(0), column)} in (${sql.join([...numbers, ...asText])})`;
}
