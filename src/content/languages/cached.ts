/**
 * Keeps the results of a function that asks `Intl`, which is slow and always answers the same. Nothing is ever dropped,
 * so the arguments must have few values, as a site's languages do.
 */
export function cached<Args extends unknown[], Result>(make: (...args: Args) => Result): (...args: Args) => Result {
  const results = new Map<string, { result: Result }>();
  return (...args) => {
    const key = args.join(' ');
    const known = results.get(key) ?? { result: make(...args) };
    results.set(key, known);
    return known.result;
  };
}
