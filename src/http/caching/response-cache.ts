import { LRUCache } from 'lru-cache';
import type { Snapshot } from '../../content/snapshot.js';
import type { Answer, Output } from '../../lookup/answer.js';
import { FinishedPage } from '../replies/finished-page.js';
import { AdmissionFilter } from './admission-filter.js';

export type Rendered = FinishedPage | Exclude<Answer, Output> | { readonly kind: 'file'; readonly file: string };

interface Entry {
  readonly page: FinishedPage;
  readonly generation: number;
}

/** Finished pages by pageId. A page is given out only under the snapshot that it was rendered from. */
export class ResponseCache {
  private readonly entries: LRUCache<string, Entry>;
  private readonly admission = new AdmissionFilter();
  private rendering = new Map<string, Promise<Rendered>>();
  private snapshot: Snapshot | undefined;
  /** Goes up with each new snapshot, so that an entry can tell whether it belongs to the present one. */
  private generation = 0;

  constructor(maxBytes: number) {
    this.entries = new LRUCache({ maxSize: maxBytes, sizeCalculation: ({ page }) => page.bytes });
  }

  get(snapshot: Snapshot, pageId: string, hasQuery: boolean): FinishedPage | undefined {
    if (snapshot !== this.snapshot) this.switchTo(snapshot);
    const entry = this.entries.get(pageId);
    return entry?.generation === this.generation && isReusable(entry.page, hasQuery) ? entry.page : undefined;
  }

  /** Gives a page of an earlier snapshot that is not known to have changed, for use while the database is away. */
  lastKnown(pageId: string, hasQuery: boolean): FinishedPage | undefined {
    const page = this.entries.get(pageId)?.page;
    return page && isReusable(page, hasQuery) ? page : undefined;
  }

  /** Renders a page that `get` did not have. Requests that miss together share one render, unless it is private. */
  async fill(
    snapshot: Snapshot,
    pageId: string,
    hasQuery: boolean,
    render: () => Promise<Rendered>,
  ): Promise<Rendered> {
    const { rendering } = this;
    const begun = rendering.get(pageId);
    if (begun) {
      const shared = await begun.catch(() => undefined);
      const kept = shared instanceof FinishedPage && this.entries.peek(pageId)?.page === shared;
      return kept && isReusable(shared, hasQuery) ? shared : render();
    }
    const own = render().then((rendered) => {
      if (rendered instanceof FinishedPage && isReusable(rendered, hasQuery) && snapshot === this.snapshot)
        this.keep(pageId, rendered);
      else if (!hasQuery && snapshot === this.snapshot) this.entries.delete(pageId);
      return rendered;
    });
    rendering.set(pageId, own);
    try {
      return await own;
    } finally {
      rendering.delete(pageId);
    }
  }

  private keep(pageId: string, page: FinishedPage): void {
    const { generation, entries } = this;
    // A full cache takes only a page that is asked for twice, so that a crawler does not evict the popular ones.
    const isFull = entries.calculatedSize + page.bytes > entries.maxSize;
    if (isFull && !entries.has(pageId) && !this.admission.hasSeen(pageId)) return;
    this.entries.set(pageId, { page, generation });
    page.onGrowth = () => {
      if (this.entries.peek(pageId)?.page === page) this.entries.set(pageId, { page, generation });
    };
  }

  private switchTo(snapshot: Snapshot): void {
    const isUnchanged =
      snapshot.revision === this.snapshot?.revision && snapshot.validUntil === this.snapshot.validUntil;
    if (!isUnchanged) this.entries.clear();
    this.snapshot = snapshot;
    this.generation++;
    this.rendering = new Map();
  }
}

function isReusable({ output: { reuse } }: FinishedPage, hasQuery: boolean): boolean {
  return reuse === 'any' || (reuse === 'without query' && !hasQuery);
}
