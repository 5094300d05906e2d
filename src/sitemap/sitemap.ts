import { createHash } from 'node:crypto';
import type { MaybePromise } from '../content/maybe-promise.js';
import { listedIds, listedPages } from '../content/reading/listed-pages.js';
import { type SitemapEntry, type SitemapSource, sitemapEntries } from './sitemap-entries.js';
import { indexXml, URLSET_END, URLSET_START, urlElements } from './sitemap-xml.js';

export interface Limits {
  readonly urls: number;
  readonly bytes: number;
}

/** What the sitemap protocol allows one file. */
const PROTOCOL_LIMITS: Limits = { urls: 50_000, bytes: 52_428_800 };

export interface SitemapFile {
  /** A hash of the file's content. */
  readonly digest: string;
  text(): AsyncIterable<string>;
}

/** One file of the sitemap: the range of `ids` that it lists, and how many URLs and bytes it has so far. */
class Part {
  end: number;
  urls = 0;
  bytes = URLSET_START.length + URLSET_END.length;

  constructor(readonly start: number) {
    this.end = start;
  }

  /** Adds a page with all its translations if they fit, and says whether they did. */
  take(urls: number, bytes: number, limits: Limits): boolean {
    if (this.urls > 0 && (this.urls + urls > limits.urls || this.bytes + bytes > limits.bytes)) return false;
    this.end++;
    this.urls += urls;
    this.bytes += bytes;
    return true;
  }
}

/**
 * A site's sitemap. One pass over the pages finds where to split it and keeps only two numbers a page.
 * Each file is then streamed from the database when it is asked for.
 */
export class Sitemap {
  private constructor(
    private readonly source: SitemapSource,
    private readonly limits: Limits,
    private readonly ids: readonly number[],
    /** How many URLs come before each page, and at the end how many there are. */
    private readonly offsets: Uint32Array,
    private readonly parts: readonly { start: number; end: number; digest: string }[],
  ) {}

  /** Gives the same sitemap until the database changes. */
  static of(source: SitemapSource): MaybePromise<Sitemap> {
    return source.snapshot.memo.get(
      ['sitemap'],
      () => Sitemap.measure(source),
      ({ ids }) => 12 * ids.length,
    );
  }

  static async measure(source: SitemapSource, limits = PROTOCOL_LIMITS): Promise<Sitemap> {
    const ids = await listedIds(source.snapshot, source.settings.status404);
    const offsets = new Uint32Array(ids.length + 1);
    let open = { part: new Part(0), hash: createHash('sha1') };
    const all = [open];
    let total = 0;
    for await (const pages of listedPages(source.snapshot, ids)) {
      for (const page of pages) {
        const xml = urlElements(sitemapEntries(source, page));
        while (!open.part.take(page.versions.size, Buffer.byteLength(xml), limits)) {
          open = { part: new Part(open.part.end), hash: createHash('sha1') };
          all.push(open);
        }
        open.hash.update(xml);
        total += page.versions.size;
        offsets[open.part.end] = total;
      }
    }
    const parts = all.map(({ part: { start, end }, hash }) => ({ start, end, digest: hash.digest('base64url') }));
    return new Sitemap(source, limits, ids, offsets, parts);
  }

  /** How many URLs it lists. */
  get total(): number {
    return this.offsets.at(-1) ?? 0;
  }

  /** The names of its files: `sitemap.xml`, and the parts if that is an index. The protocol has no empty sitemap. */
  get names(): string[] {
    if (this.total === 0) return [];
    return ['sitemap.xml', ...(this.parts.length > 1 ? this.parts.map((_, index) => `sitemap-${index + 1}.xml`) : [])];
  }

  file(name: string): SitemapFile | undefined {
    const { names } = this;
    if (name === 'sitemap.xml' && names.length > 1) {
      const xml = indexXml(names.slice(1).map((part) => this.source.urls.absolute(part)));
      return {
        digest: createHash('sha1').update(xml).digest('base64url'),
        async *text() {
          yield xml;
        },
      };
    }
    const part = names.includes(name) ? this.parts[Math.max(0, names.indexOf(name) - 1)] : undefined;
    return part && { digest: part.digest, text: () => this.urlset(this.ids.slice(part.start, part.end)) };
  }

  /** Up to `count` entries, starting with the one at `offset`. */
  async entries(offset: number, count: number): Promise<SitemapEntry[]> {
    const first = this.offsets.findLastIndex((before) => before <= offset);
    const last = this.offsets.findIndex((before) => before >= offset + count);
    const entries: SitemapEntry[] = [];
    for await (const pages of listedPages(this.source.snapshot, this.ids.slice(first, last < 0 ? undefined : last))) {
      entries.push(...pages.flatMap((page) => sitemapEntries(this.source, page)));
    }
    const skipped = offset - (this.offsets[first] ?? 0);
    return entries.slice(skipped, skipped + count);
  }

  private async *urlset(ids: readonly number[]): AsyncGenerator<string> {
    yield URLSET_START;
    // An edit since `measure` may have made this file longer, so the limits are checked again.
    const part = new Part(0);
    for await (const pages of listedPages(this.source.snapshot, ids)) {
      const elements = pages.map((page) => {
        const xml = urlElements(sitemapEntries(this.source, page));
        return part.take(page.versions.size, Buffer.byteLength(xml), this.limits) ? xml : '';
      });
      yield elements.join('');
    }
    yield URLSET_END;
  }
}
