import { type RawBuilder, type SqlBool, sql } from 'kysely';
import { asText } from '../../db/as-text.js';
import { isIn } from '../../db/is-in.js';
import type { Queries } from '../../db/queries.js';
import type { Schema } from '../../db/schema.js';
import { readMoment } from './read-moment.js';
import { SCHEDULE_COLUMNS, type ScheduleColumn } from './schedule-columns.js';

const DAY_MS = 86_400_000;

/**
 * The moments at which pages appear and disappear.
 *
 * They are stored as typed, in any zone, and the three databases cannot read such text alike. But each text starts
 * with its day, so SQL can tell that one from before yesterday has passed. Only the later ones are read and kept here.
 */
export class Schedule {
  private constructor(
    private readonly schema: Schema,
    /** Yesterday in UTC, as `YYYY-MM-DD`. */
    private readonly firstDay: string,
    /** By the stored text, its moment in milliseconds since 1970. */
    private readonly moments: ReadonlyMap<string, number>,
  ) {}

  /** A site without the columns has no schedule, and makes no query for one. Nor does an adopted database. */
  static async read({ db, schema }: Queries, timeZone: string): Promise<Schedule | undefined> {
    const columns = SCHEDULE_COLUMNS.filter((column) => schema.has('pages', column));
    if (schema.origin !== 'ours' || columns.length === 0) return undefined;
    const firstDay = new Date(Date.now() - DAY_MS).toISOString().slice(0, 10);
    const moments = new Map<string, number>();
    for (const stored of columns.map((column) => textOf(schema, column))) {
      const later = db.selectFrom('pages as p').select(stored.as('text')).distinct().where(stored, '>=', firstDay);
      for (const { text } of await later.execute()) {
        // Plain SQL may have written a day and then something that is no time. The day still counts.
        const moment = readMoment(text, timeZone) ?? readMoment(text.slice(0, 10), timeZone);
        if (moment !== undefined) moments.set(text, moment);
      }
    }
    return new Schedule(schema, firstDay, moments);
  }

  /** The first moment after `now`, if there is one. */
  nextAfter(now: number): number | undefined {
    let next: number | undefined;
    for (const moment of this.moments.values()) if (moment > now) next = Math.min(moment, next ?? moment);
    return next;
  }

  /** The condition that the page `p` has a date in this column. Other text, and MySQL's zero date, are ignored. */
  isSet(column: ScheduleColumn): RawBuilder<SqlBool> {
    const text = textOf(this.schema, column);
    return sql`(${text} like '____-__-__%' and substr(${text}, 1, 1) between '1' and '9')`;
  }

  /** The condition that the page `p` has a date in this column, and that it is not after `now`. */
  hasPassed(column: ScheduleColumn, now: number): RawBuilder<SqlBool> {
    const text = textOf(this.schema, column);
    const lately = [...this.moments].flatMap(([typed, moment]) =>
      moment <= now && typed >= this.firstDay ? typed : [],
    );
    const passedLately = lately.length > 0 ? isIn(text, lately) : sql`1 = 0`;
    return sql`(${this.isSet(column)} and (${text} < ${this.firstDay} or ${passedLately}))`;
  }
}

/** The column of the page `p` as text, whatever its type. It is empty if the page or the table has none. */
function textOf(schema: Schema, column: ScheduleColumn): RawBuilder<string> {
  const name = schema.column('pages', column)?.name;
  return name ? sql`trim(coalesce(${asText(schema, sql.id('p', name))}, ''))` : sql`''`;
}
