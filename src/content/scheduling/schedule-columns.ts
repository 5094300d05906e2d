import type { Queries } from '../../db/queries.js';
import type { Value } from '../../db/tables.js';
import { readMoment } from './read-moment.js';

/** The columns of `pages` that schedule a page. Like a site's own columns, they are added when a page first has one. */
export const SCHEDULE_COLUMNS = ['publishAt', 'unpublishAt'] as const;

export type ScheduleColumn = (typeof SCHEDULE_COLUMNS)[number];

const IN_LOWER_CASE = new Set(SCHEDULE_COLUMNS.map((name) => name.toLowerCase()));

export function isScheduleColumn(name: string): boolean {
  return IN_LOWER_CASE.has(name.toLowerCase());
}

/** Each snapshot scans such a column. Without an index SQLite would read past every page's body to do so. */
export async function indexScheduleColumn({ db, schema }: Queries, name: string): Promise<void> {
  if (schema.dialect !== 'sqlite') return;
  await db.schema
    .createIndex(`${schema.storedTable('pages')}_${name}`)
    .ifNotExists()
    .on('pages')
    .column(name)
    .execute();
}

/** Says what is wrong with a value for one of these columns, in words that follow the value. It may be empty. */
export function momentFault(value: Value): string | undefined {
  const text = String(value ?? '');
  if (text.trim() === '' || readMoment(text, 'UTC') !== undefined) return undefined;
  return 'is no date or time such as 2030-04-30, 2030-04-30 09:00 or 2030-04-30 09:00 +02:00. A field of your own needs another name';
}
