import { LRUCache } from 'lru-cache';

export type Eventually<T> = T | Promise<T>;

/** `then` that stays synchronous when it can, so that a template does not wait for what is known already. */
export function once<T, U>(value: Eventually<T>, next: (value: T) => Eventually<U>): Eventually<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

const MAX_BYTES = 32 * 1024 * 1024;
const ENTRY_BYTES = 200;

/** What many pages share, kept until the database changes or the room is needed. */
export class Memo {
  private readonly entries = new LRUCache<string, { value: unknown }>({ maxSize: MAX_BYTES });

  /** A promise until `load` is done, then the value itself. A failure is not kept. */
  get<T>(key: string, load: () => Promise<T>, bytes?: (value: T) => number): Eventually<T> {
    const entry = this.entries.get(key);
    if (entry) return entry.value as Eventually<T>;
    const size = ENTRY_BYTES + 2 * key.length;
    const loading = load();
    this.entries.set(key, { value: loading }, { size });
    loading.then(
      (value) => this.entries.set(key, { value }, { size: size + (bytes?.(value) ?? 0) }),
      () => this.entries.delete(key),
    );
    return loading;
  }
}

/** Roughly the memory that these rows take once they are arranged for use. */
export function bytesOf(rows: readonly object[]): number {
  let bytes = 0;
  for (const row of rows) {
    bytes += ENTRY_BYTES;
    for (const value of Object.values(row)) if (typeof value === 'string') bytes += 2 * value.length;
  }
  return bytes;
}

/** Calls `load` when first asked. From the moment its promise is fulfilled, the answer is the value itself. */
export function lazily<T>(load: () => Eventually<T>): () => Eventually<T> {
  let value: Eventually<T> | undefined;
  const keep = (loaded: T): T => {
    value = loaded;
    return loaded;
  };
  return () => {
    value ??= once(load(), keep);
    return value;
  };
}
