import { decodePath, foldPath, tidyPath } from '../../content/page-id.js';
import { formatPlace } from '../../errors.js';
import type { Review } from '../findings.js';
import type { Lock, PageKey } from '../lock/lock.js';
import { placeOf, type SeedRow } from './seed-row.js';
import type { StoredSite } from './stored-site.js';

/** Finds the page that a file names by its pageId: among the seeds, else in the database, else in the lock. */
export class PageIndex {
  private readonly byPageId = new Map<string, PageKey & { file: string | undefined; line: number | undefined }>();
  private folded: Map<string, PageKey> | undefined;
  private readonly named = new Map<string, PageKey | undefined>();

  constructor(
    private readonly stored: StoredSite,
    private readonly renumbered: ReadonlyMap<number, number>,
    private readonly lock: Lock,
    private readonly review: Review,
  ) {}

  add(given: SeedRow): void {
    const { pageId, lang, internalId } = given.row;
    const { file, line } = placeOf(given, 'pageId');
    const twin = this.byPageId.get(String(pageId));
    if (twin)
      this.review.faults.add({ file, line }, `The URL "${pageId}" is given twice: also at ${formatPlace(twin)}`);
    else this.byPageId.set(String(pageId), { lang: String(lang), internalId: Number(internalId), file, line });
  }

  /** Finds the seeded page with this pageId. It accepts every spelling that the server would redirect to that page. */
  seeded(typed: string): PageKey | undefined {
    const exact = this.byPageId.get(typed);
    if (exact) return exact;
    this.folded ??= new Map([...this.byPageId].map(([pageId, page]) => [foldPath(pageId), page]));
    return (
      this.byPageId.get(tidyPath(typed)) ?? this.folded.get(foldPath(typed)) ?? this.folded.get(foldPath(pathOf(typed)))
    );
  }

  /** Finds a page, once all have been added. The answer is cached, so it stays the same while the database changes. */
  async find(typed: string): Promise<PageKey | undefined> {
    if (this.named.has(typed)) return this.named.get(typed);
    let page = this.seeded(typed);
    if (!page) {
      const stored = await this.stored.pageKnownAs(tidyPath(pathOf(typed)));
      page = stored && { lang: stored.lang, internalId: this.renumbered.get(stored.internalId) ?? stored.internalId };
    }
    page ??= this.lock.addresses.get(foldPath(pathOf(typed)))?.[0];
    this.named.set(typed, page);
    return page;
  }
}

/** Extracts the path from a URL as it is copied from a browser: percent-encoded, and perhaps with its origin. */
export function pathOf(typed: string): string {
  const path = typed.replace(/^https?:\/\/[^/]*/i, '');
  return decodePath(path) ?? path;
}
