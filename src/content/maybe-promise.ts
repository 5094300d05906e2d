export type MaybePromise<T> = T | Promise<T>;

/** Works like a promise's `then`, but calls `next` at once for a plain value, so that a template need not wait. */
export function andThen<T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/**
 * Makes a function that calls `load` once, on first use. Once the value has arrived, it is returned without a promise.
 */
export function lazily<T>(load: () => MaybePromise<T>): () => MaybePromise<T> {
  let value: MaybePromise<T> | undefined;
  const keep = (loaded: T): T => {
    value = loaded;
    return loaded;
  };
  return () => {
    value ??= andThen(load(), keep);
    return value;
  };
}
