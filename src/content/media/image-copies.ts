import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import type { Database } from '../../db/database.js';
import type { Queries } from '../../db/queries.js';
import { Semaphore } from '../../db/servers/semaphore.js';
import { messageOf, PageLookupError } from '../../errors.js';
import { type ImageSize, measure } from '../../media/images.js';
import { readUpload, storeImageSize } from '../uploads.js';
import { storeChunks, type Variant } from './chunks.js';

const DECODED_AT_ONCE = 2;
/** Only one image with more pixels than this is decoded at a time, because each takes hundreds of megabytes. */
const LARGE_PIXELS = 25_000_000;
/** A copy that failed is not tried again for this long. The cause may have been a lack of memory. */
const RETRY_MS = 30_000;
const KEPT_BYTES = 64 * 1024 * 1024;
/** A visitor waits no longer than this for a result to be stored, since a long seed may hold the database. */
const STORE_WAIT_MS = 1000;

export type MakeCopy = (original: Buffer) => Promise<Buffer>;

/**
 * Does the costly work on a site's images, a few at a time and each job once, and stores the results. Nothing is
 * refused, because at most one job can wait for each copy that the site can have. The change log does not see these
 * writes, so they drop no cache.
 */
export class ImageCopies {
  private readonly decoding = new Semaphore(DECODED_AT_ONCE);
  private readonly decodingLarge = new Semaphore(1);
  private readonly jobs = new Map<string, Promise<Buffer>>();
  /** The latest copies. They are all there is while the database is read-only or busy. */
  private readonly recent = new LRUCache<string, Buffer>({
    maxSize: KEPT_BYTES,
    sizeCalculation: ({ length }) => length,
  });
  private readonly sizes = new Map<string, Promise<ImageSize | undefined>>();

  constructor(private readonly database: Database) {}

  /** The bytes of a copy that the database lacks. */
  async copy(queries: Queries, wanted: Variant, image: ImageSize | undefined, make: MakeCopy): Promise<Buffer> {
    const key = `${wanted.name} ${wanted.variant}`;
    const known = this.jobs.get(key) ?? this.recent.get(key);
    if (known) return known;
    const job = this.inTurn(image, async () => {
      const original = await readUpload(queries, wanted.name).catch((error) => {
        this.jobs.delete(key);
        throw error;
      });
      const bytes = await make(original).catch((cause) => {
        setTimeout(() => this.jobs.delete(key), RETRY_MS).unref();
        const message = `No copy of this image can be made (${messageOf(cause)}). Scale it down or save it again.`;
        throw new PageLookupError('CONTENT_INVALID', message, { file: `uploads/${wanted.name}`, cause });
      });
      await this.tryToStore(queries, (writing) => storeChunks(writing, wanted, bytes));
      this.recent.set(key, bytes);
      this.jobs.delete(key);
      return bytes;
    });
    this.jobs.set(key, job);
    return job;
  }

  /** Measures a raster image that was stored without its size, as all were before migration 009. */
  size(queries: Queries, name: string): Promise<ImageSize | undefined> {
    const known = this.sizes.get(name);
    if (known) return known;
    const job = this.inTurn(undefined, async () => {
      const image = await measure(await readUpload(queries, name));
      if (image) await this.tryToStore(queries, (writing) => storeImageSize(writing, name, image));
      return image;
    });
    this.sizes.set(name, job);
    job.catch(() => this.sizes.delete(name));
    return job;
  }

  /** Runs work that decodes an image of this size, once there is room for it. */
  async inTurn<T>(image: ImageSize | undefined, work: () => Promise<T>): Promise<T> {
    const isLarge = image !== undefined && image.width * image.height > LARGE_PIXELS;
    const permits = isLarge ? [this.decodingLarge, this.decoding] : [this.decoding];
    for (const permit of permits) await permit.acquire();
    try {
      return await work();
    } finally {
      for (const permit of permits) permit.release();
    }
  }

  /** A failure does no harm: the account may only read, or another node has stored the same result first. */
  private async tryToStore({ schema }: Queries, write: (queries: Queries) => Promise<void>): Promise<void> {
    if (this.database.connection.readOnly || !schema.has('media_chunks')) return;
    const stored = this.database.transaction(schema, write).catch(() => undefined);
    await Promise.race([stored, sleep(STORE_WAIT_MS, undefined, { ref: false })]);
  }
}
