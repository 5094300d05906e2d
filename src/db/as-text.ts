import { type RawBuilder, sql } from 'kysely';
import type { Schema } from './schema.js';

/** A value of any type as text. MySQL cannot cast to `text`, but its `concat` has the same effect. */
export function asText({ dialect }: Schema, value: RawBuilder<unknown>): RawBuilder<string | null> {
  return dialect === 'mysql' ? sql`concat(${value})` : sql`cast(${value} as text)`;
}
