import { foldPath, pageIdFault } from '../../content/page-id.js';
import { type Address, withSlash } from '../../content/tree/addresses.js';
import type { Edit } from '../../content/writing/edit.js';
import { batches, keyOf } from '../../content/writing/keys.js';
import type { Row } from '../../db/tables.js';
import type { StoredSite } from '../planning/stored-site.js';
import type { Tally } from '../seed-report.js';

/** Pages whose address the database has chosen. If it continued their parent's, it follows when the files change that. */
export class Followers {
  /** By the parent's key in `pages`. */
  private readonly renamed = new Map<string, { from: string; to: string }>();
  private readonly readdressed = new Set<string>();

  /** The files give this stored page a new address. */
  rename(page: Readonly<Row>, to: string): void {
    this.renamed.set(keyOf('pages', page), { from: String(page.pageId), to });
  }

  /** The files have this page, but at another address than the database has given it. */
  keep(page: Readonly<Row>): void {
    this.readdressed.add(keyOf('pages', page));
  }

  /** Call once the pages are merged. `filed` has the keys of those that the files give. */
  async follow(edit: Edit, tally: Tally, stored: StoredSite, filed: ReadonlyMap<string, unknown>): Promise<void> {
    if (this.renamed.size === 0) return;
    const all = await edit.queries.db.selectFrom('pages').select(['lang', 'internalId', 'pageId']).execute();
    const unfiled = all.filter(
      (page) => !filed.has(keyOf('pages', page)) || this.readdressed.has(keyOf('pages', page)),
    );
    if (unfiled.length === 0) return;

    const taken = new Set(all.map(({ pageId }) => foldPath(pageId)));
    const moved: Address[] = [];
    // A parent's address is shorter than those that continue it, so it has moved before they ask.
    for (const page of unfiled.sort((a, b) => a.pageId.length - b.pageId.length)) {
      const pageId = this.nextAddress(page, stored);
      if (pageId === undefined || pageIdFault(pageId) || taken.has(foldPath(pageId))) continue;
      taken.add(foldPath(pageId));
      this.rename(page, pageId);
      moved.push({ ...page, pageId });
      tally.note('moved', 'pages', () => `${page.pageId} → ${pageId}`);
    }
    for (const rows of batches(moved)) await edit.put('pages', rows);
  }

  private nextAddress({ lang, internalId, pageId }: Address, stored: StoredSite): string | undefined {
    const parentId = stored.parentAt(String(stored.structure.get(internalId)?.lineage ?? ''));
    const parent = this.renamed.get(keyOf('pages', { lang, internalId: parentId }));
    if (!parent || !pageId.startsWith(withSlash(parent.from))) return undefined;
    return withSlash(parent.to) + pageId.slice(withSlash(parent.from).length);
  }
}
