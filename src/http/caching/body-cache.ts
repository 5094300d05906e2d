import { LRUCache } from 'lru-cache';
import { WorkQueue } from '../requests/work-queue.js';

const MAX_BYTES = 64 * 1024 * 1024;
const ENTRY_BYTES = 500;

/**
 * Keeps bytes that are costly to make: uploads, and compressed files and sitemaps. A key must change whenever its
 * bytes would, so that nothing here ever has to be invalidated.
 */
export class BodyCache {
  private readonly kept = new LRUCache<string, Buffer>({
    maxSize: MAX_BYTES,
    // A Buffer keeps alive all of the memory that it is a slice of.
    sizeCalculation: (body) => body.buffer.byteLength + ENTRY_BYTES,
  });
  private readonly making = new Map<string, Promise<Buffer>>();
  /** It refuses nothing, because at most one job for each file of the site can wait in it. */
  private readonly queue = new WorkQueue(2, Number.POSITIVE_INFINITY);

  /** Requests that miss together share one call of `make`, which must not use this cache itself. */
  async get(key: string, make: () => Buffer | Promise<Buffer>): Promise<Buffer> {
    const known = this.kept.get(key) ?? this.making.get(key);
    if (known) return known;
    const making = this.queue.run(make);
    this.making.set(key, making);
    try {
      const body = await making;
      this.kept.set(key, body);
      return body;
    } finally {
      this.making.delete(key);
    }
  }
}
