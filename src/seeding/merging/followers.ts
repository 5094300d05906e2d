import { foldPath, pageIdFault } from '../../content/page-id.js';
import type { Address } from '../../content/tree/addresses.js';
import { Renames } from '../../content/tree/renames.js';
import type { Edit } from '../../content/writing/edit.js';
import { keyOf } from '../../content/writing/keys.js';
import type { Row } from '../../db/tables.js';
import type { StoredSite } from '../planning/stored-site.js';
import type { Tally } from '../seed-report.js';

/**
 * Renames the pages whose address was set in the database when the files rename their parent.
 * A page keeps its address if the new one would be invalid or is taken.
 */
export class Followers {
  private readonly renames = new Renames();
  private readonly renamedInDatabase = new Set<string>();

  /** Records that the files give this stored page a new address. */
  rename(page: Readonly<Row>, to: string): void {
    this.renames.add(String(page.lang), Number(page.internalId), String(page.pageId), to);
  }

  /** Records that this page has a file, but keeps the address that it was given in the database. */
  keep(page: Readonly<Row>): void {
    this.renamedInDatabase.add(keyOf('pages', page));
  }

  /** Call this once the pages are merged. `inFiles` has the keys of the pages that have a file. */
  async follow(edit: Edit, tally: Tally, stored: StoredSite, inFiles: ReadonlyMap<string, unknown>): Promise<void> {
    if (this.renames.size === 0) return;
    const all = await edit.queries.db.selectFrom('pages').select(['lang', 'internalId', 'pageId']).execute();
    const candidates = all.filter(
      (page) => !inFiles.has(keyOf('pages', page)) || this.renamedInDatabase.has(keyOf('pages', page)),
    );
    if (candidates.length === 0) return;

    const taken = new Set(all.map(({ pageId }) => foldPath(pageId)));
    const isFree = (pageId: string): boolean => !pageIdFault(pageId) && !taken.has(foldPath(pageId));
    const moved: Address[] = [];
    // A parent's address is shorter than those that extend it, so this order puts parents first.
    for (const page of candidates.sort((a, b) => a.pageId.length - b.pageId.length)) {
      const parent = stored.parentAt(String(stored.structure.get(page.internalId)?.lineage ?? ''));
      const renamed = this.renames.follow(page, parent, isFree);
      if (!renamed) continue;
      taken.add(foldPath(renamed.pageId));
      moved.push(renamed);
      tally.note('moved', 'pages', () => `${page.pageId} → ${renamed.pageId}`);
    }
    await edit.put('pages', moved);
  }
}
