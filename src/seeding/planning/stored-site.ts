import { ancestorsOf } from '../../content/lineage.js';
import { foldPath } from '../../content/page-id.js';
import type { PageLink } from '../../content/reading/pages.js';
import type { Parent } from '../../content/tree/lineages.js';
import { batches } from '../../content/writing/keys.js';
import type { Queries } from '../../db/queries.js';
import type { Db, Row } from '../../db/tables.js';
import { type StoredName, storedNames } from '../lock/page-names.js';
import { SharedTexts } from './shared-texts.js';

const ROWS_PER_QUERY = 5000;

/** What planning needs to know of the database: its languages and its tree, but no texts. */
export class StoredSite {
  /** The ids of the pages, by lineage and then by rank. */
  private readonly byPosition = new Map<string, Map<number, number>>();

  private constructor(
    private readonly db: Db | undefined,
    readonly languages: readonly Readonly<Row>[],
    readonly structure: ReadonlyMap<number, Readonly<Row>>,
    /** The names that page files have had. */
    readonly names: readonly StoredName[],
  ) {
    for (const [id, { lineage, rank }] of structure) {
      if (typeof rank !== 'number') continue;
      const siblings = this.byPosition.get(String(lineage ?? '')) ?? new Map<number, number>();
      this.byPosition.set(String(lineage ?? ''), siblings.set(rank, id));
    }
  }

  /** Returns a site with nothing stored, as in a fresh clone. */
  static empty(): StoredSite {
    return new StoredSite(undefined, [], new Map(), []);
  }

  static async read(queries: Queries): Promise<StoredSite> {
    const { db } = queries;
    const languages = await db.selectFrom('lang').selectAll().execute();
    const [structure, texts] = [new Map<number, Row>(), new SharedTexts()];
    const query = db.selectFrom('structure').selectAll().orderBy('internalId').limit(ROWS_PER_QUERY);
    for (let rows = await query.execute(); rows.length > 0; ) {
      for (const row of rows) {
        texts.share(row);
        structure.set(row.internalId, row);
      }
      rows = await query.where('internalId', '>', Number(rows.at(-1)?.internalId)).execute();
    }
    return new StoredSite(db, languages, structure, await storedNames(queries));
  }

  /** The parent of the pages that have this lineage. */
  parentAt(lineage: string): Parent {
    const parent = ancestorsOf(lineage).at(-1);
    return (parent && this.byPosition.get(parent.lineage)?.get(parent.rank)) ?? lineage;
  }

  /** Returns the stored pages that have these pageIds, keyed by pageId. */
  async pagesAt(pageIds: Iterable<string>): Promise<Map<string, PageLink>> {
    const found = new Map<string, PageLink>();
    if (!this.db) return found;
    for (const batch of batches(pageIds)) {
      const query = this.db.selectFrom('pages').select(['pageId', 'lang', 'internalId']).where('pageId', 'in', batch);
      for (const page of await query.execute()) found.set(page.pageId, page);
    }
    return found;
  }

  /** The page that has this path, or had it once. */
  async pageKnownAs(path: string): Promise<Omit<PageLink, 'pageId'> | undefined> {
    const redirect = this.db?.selectFrom('redirects').select(['lang', 'internalId']).where('path', '=', foldPath(path));
    return (await this.pagesAt([path])).get(path) ?? redirect?.executeTakeFirst();
  }

  async hasPage(lang: string, internalId: number): Promise<boolean> {
    const query = this.db
      ?.selectFrom('pages')
      .select('lang')
      .where('lang', '=', lang)
      .where('internalId', '=', internalId);
    return (await query?.executeTakeFirst()) !== undefined;
  }
}
