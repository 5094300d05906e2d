export type Eventually<T> = T | Promise<T>;

/** `then` that stays synchronous when it can, so that a template does not wait for what is known already. */
export function once<T, U>(value: Eventually<T>, next: (value: T) => Eventually<U>): Eventually<U> {
  return value instanceof Promise ? value.then(next) : next(value);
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
