import { type Expression, expressionBuilder, type SqlBool } from 'kysely';
import type { Value } from './tables.js';

/** `left in (…)` with every value bound. For a long list it is several times as quick to build as `sql.join`. */
export function isIn(left: Expression<unknown>, values: Iterable<Value | undefined>): Expression<SqlBool> {
  return expressionBuilder()(left, 'in', [...values]);
}
