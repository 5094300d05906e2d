export type MaybePromise<T> = T | Promise<T>;

/** `then` that stays synchronous when it can, so that a template does not wait for what is known already. */
export function andThen<T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Calls `load` when first asked. From the moment its promise is fulfilled, the answer is the value itself. */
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
