import type { CollectionsConfig } from '../config/collections-config.js';
import type { Prepared, Queries } from '../db/queries.js';
import type { Row } from '../db/tables.js';
import { Languages } from './languages/languages.js';
import { Memo } from './memo.js';
import { Schedule } from './scheduling/schedule.js';
import { withinSpan } from './visibility.js';

const languageRows: Prepared<Row> = (db) => db.selectFrom('lang').selectAll();

/** The keys of a site's config that decide how its content is read. */
export interface ContentConfig {
  readonly timeZone: string;
  readonly collections: CollectionsConfig;
}

/**
 * The site between two changes. A change is a write to the database, or the moment when a scheduled page appears or
 * disappears. Whatever is computed from a snapshot is cached in its memo, so a change drops it all.
 */
export class Snapshot {
  readonly memo = new Memo();
  readonly queries: Queries;
  /** The next scheduled moment, in milliseconds since 1970. Nothing that is made from this snapshot holds beyond it. */
  readonly validUntil: number | undefined;

  private constructor(
    queries: Queries,
    readonly languages: Languages,
    /** Goes up with each known write. A snapshot that only replaces an expired one has the same revision. */
    readonly revision: number,
    readonly config: ContentConfig,
    private readonly schedule: Schedule | undefined,
  ) {
    const now = Date.now();
    this.queries = schedule ? queries.withSchema(queries.schema.withPageFilter(withinSpan(schedule, now))) : queries;
    this.validUntil = schedule?.nextAfter(now);
  }

  static async take(queries: Queries, revision: number, config: ContentConfig): Promise<Snapshot> {
    const { schema, db } = queries;
    let rows: Row[] = [];
    if (schema.has('lang', 'lang')) rows = await queries.run(languageRows);
    else if (schema.has('pages', 'lang')) rows = await db.selectFrom('pages').select('lang').distinct().execute();
    const languages = new Languages(rows.filter(({ lang }) => lang !== null));
    return new Snapshot(queries, languages, revision, config, await Schedule.read(queries, config.timeZone));
  }

  /** This snapshot until `validUntil`, and from then on a new one. It makes no query, so it works during an outage. */
  renewed(): Snapshot {
    if (this.validUntil === undefined || Date.now() < this.validUntil) return this;
    return new Snapshot(this.queries, this.languages, this.revision, this.config, this.schedule);
  }
}
