export type FrontMatterValue = string | number | boolean | null | readonly FrontMatterValue[] | FrontMatterMap;

export type FrontMatterMap = { readonly [key: string]: FrontMatterValue };

export function isList(value: FrontMatterValue): value is readonly FrontMatterValue[] {
  return Array.isArray(value);
}

export function isMap(value: FrontMatterValue): value is FrontMatterMap {
  return typeof value === 'object' && value !== null && !isList(value);
}

/** Equal for two values that read the same from a file: scalars count as text, and the order of keys does not count. */
export function comparable(value: FrontMatterValue): string {
  if (isList(value)) return `[${value.map(comparable)}]`;
  if (!isMap(value)) return value === null ? 'null' : JSON.stringify(String(value));
  return `{${Object.entries(value).map(comparableEntry).sort()}}`;
}

export function comparableEntry([key, value]: readonly [string, FrontMatterValue]): string {
  return `${JSON.stringify(key)}:${comparable(value)}`;
}
