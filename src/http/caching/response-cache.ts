import { LRUCache } from 'lru-cache';
import type { Snapshot } from '../../content/snapshot.js';
import type { Answer, Output } from '../../lookup/answer.js';
import { FinishedPage } from '../replies/finished-page.js';
import { AdmissionFilter } from './admission-filter.js';

export type Rendered = FinishedPage | Exclude<Answer, Output> | { readonly kind: 'file' };

interface Entry {
  readonly page: FinishedPage;
  readonly age: number;
}

/** Finished pages by pageId. A page is given out only under the snapshot that it was rendered from. */
export class ResponseCache {
  private readonly entries: LRUCache<string, Entry>;
  private readonly admission = new AdmissionFilter();
  private rendering = new Map<string, Promise<Rendered>>();
  private snapshot: Snapshot | undefined;
  /** Counts snapshots. */
  private age = 0;

  constructor(maxBytes: number) {
    this.entries = new LRUCache({ maxSize: maxBytes, sizeCalculation: ({ page }) => page.bytes });
  }

  get(snapshot: Snapshot, pageId: string, hasQuery: boolean): FinishedPage | undefined {
    if (snapshot !== this.snapshot) this.moveOn(snapshot);
    const entry = this.entries.get(pageId);
    return entry?.age === this.age && fits(entry.page, hasQuery) ? entry.page : undefined;
  }

  /** While the database is away: a page whose lifetime has run out, but that is not known to have changed. */
  lastKnown(pageId: string, hasQuery: boolean): FinishedPage | undefined {
    const page = this.entries.get(pageId)?.page;
    return page && fits(page, hasQuery) ? page : undefined;
  }

  /** After a miss in `get`. Requests that miss together share one render, if it turns out fit to share. */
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
      return kept && fits(shared, hasQuery) ? shared : render();
    }
    const own = render().then((rendered) => {
      if (rendered instanceof FinishedPage && fits(rendered, hasQuery) && snapshot === this.snapshot)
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
    const { age, entries } = this;
    // Once it is full, a page has to be wanted twice. A crawler then drives nothing out, and leaves no garbage behind.
    const isFull = entries.calculatedSize + page.bytes > entries.maxSize;
    if (isFull && !entries.has(pageId) && !this.admission.hasSeen(pageId)) return;
    this.entries.set(pageId, { page, age });
    page.onGrowth = () => {
      if (this.entries.peek(pageId)?.page === page) this.entries.set(pageId, { page, age });
    };
  }

  private moveOn(snapshot: Snapshot): void {
    if (snapshot.revision !== this.snapshot?.revision) this.entries.clear();
    this.snapshot = snapshot;
    this.age++;
    this.rendering = new Map();
  }
}

function fits({ output: { reuse } }: FinishedPage, hasQuery: boolean): boolean {
  return reuse === 'any' || (reuse === 'without query' && !hasQuery);
}
