import type { Prepared, Queries } from '../db/queries.js';
import type { Row } from '../db/tables.js';
import { Languages } from './languages/languages.js';
import { Memo } from './memo.js';

const languageRows: Prepared<Row> = (db) => db.selectFrom('lang').selectAll();

/** The database between two changes. Whatever is computed from it is cached here, so a change drops it all. */
export class Snapshot {
  readonly memo = new Memo();

  private constructor(
    readonly queries: Queries,
    readonly languages: Languages,
    /** Goes up with each known change. A snapshot that only replaces an expired one has the same revision. */
    readonly revision: number,
  ) {}

  static async take(queries: Queries, revision: number): Promise<Snapshot> {
    const { schema, db } = queries;
    let rows: Row[] = [];
    if (schema.has('lang', 'lang')) rows = await queries.run(languageRows);
    else if (schema.has('pages', 'lang')) rows = await db.selectFrom('pages').select('lang').distinct().execute();
    return new Snapshot(queries, new Languages(rows.filter(({ lang }) => lang !== null)), revision);
  }
}
