import { lineageBelow } from '../../content/lineage.js';
import { foldPath } from '../../content/page-id.js';
import type { PageLink } from '../../content/reading/pages.js';
import { batches } from '../../content/writing/keys.js';
import type { Db, Row } from '../../db/tables.js';

/** A page's id, or the lineage of a page that has no parent: empty at the top of the tree. */
export type Parent = number | string;

/** What planning needs to know of the database: its languages and its tree, but no texts. */
export class StoredSite {
  private readonly byPosition = new Map<string, number>();

  private constructor(
    private readonly db: Db,
    readonly languages: readonly Readonly<Row>[],
    readonly structure: ReadonlyMap<number, Readonly<Row>>,
  ) {
    for (const [id, { lineage, rank }] of structure) {
      if (typeof rank === 'number') this.byPosition.set(lineageBelow({ lineage: String(lineage ?? ''), rank }), id);
    }
  }

  static async read(db: Db): Promise<StoredSite> {
    const languages = await db.selectFrom('lang').selectAll().execute();
    const structure = await db.selectFrom('structure').selectAll().execute();
    return new StoredSite(db, languages, new Map(structure.map((row) => [row.internalId, row])));
  }

  /** The parent of the pages that have this lineage. */
  parentAt(lineage: string): Parent {
    return this.byPosition.get(lineage) ?? lineage;
  }

  /** By pageId. */
  async pagesAt(pageIds: Iterable<string>): Promise<Map<string, PageLink>> {
    const found = new Map<string, PageLink>();
    for (const batch of batches(pageIds)) {
      const query = this.db.selectFrom('pages').select(['pageId', 'lang', 'internalId']).where('pageId', 'in', batch);
      for (const page of await query.execute()) found.set(page.pageId, page);
    }
    return found;
  }

  /** The page that has this path, or had it once. */
  async pageKnownAs(path: string): Promise<Omit<PageLink, 'pageId'> | undefined> {
    const redirect = this.db.selectFrom('redirects').select(['lang', 'internalId']).where('path', '=', foldPath(path));
    return (await this.pagesAt([path])).get(path) ?? redirect.executeTakeFirst();
  }

  async hasPage(lang: string, internalId: number): Promise<boolean> {
    const query = this.db
      .selectFrom('pages')
      .select('lang')
      .where('lang', '=', lang)
      .where('internalId', '=', internalId);
    return (await query.executeTakeFirst()) !== undefined;
  }
}
