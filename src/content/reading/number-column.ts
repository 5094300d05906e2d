import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Schema } from '../../db/schema.js';

type Table = 'structure' | 'pages' | 'values' | 'loops';

/** SQLite compares a column of no type as it was filled, and Perl fills it with text. */
export function isUntyped(schema: Schema, table: Table, column: string): boolean {
  return schema.column(table, column)?.type === '';
}

/** Whether a column of numbers holds one of these. The table's alias is its first letter. */
export function holds(schema: Schema, table: Table, column: string, numbers: readonly unknown[]): RawBuilder<SqlBool> {
  const asText = isUntyped(schema, table, column) ? numbers.map((number) => sql`cast(${number} as text)`) : [];
  return sql`${sql.id(table.charAt(0), column)} in (${sql.join([...numbers, ...asText])})`;
}
