import type { Prepared, Queries } from '../db/queries.js';
import type { Row } from '../db/tables.js';
import { Languages } from './languages.js';
import { Memo } from './memo.js';

const languageRows: Prepared<Row> = (db) => db.selectFrom('lang').selectAll();

/** The database between two changes. What is derived from it lives here, so that one change drops it all. */
export class Snapshot {
  readonly memo = new Memo();

  private constructor(
    readonly queries: Queries,
    readonly languages: Languages,
    /** Two snapshots with one revision are not known to differ. */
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
