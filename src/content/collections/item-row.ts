import type { Row, Value } from '../../db/tables.js';

/** One published item of a collection. */
export interface ItemRow {
  readonly internalId: number;
  readonly pageId: string;
  /** The fields that were asked for and exist, by lower-case name. */
  readonly fields: ReadonlyMap<string, Value>;
}

/** The columns that rendering an item's body needs. */
export function bodyOf({ fields }: ItemRow): Row {
  return { body: fields.get('body') ?? null, bodyFormat: fields.get('bodyformat') ?? null };
}
