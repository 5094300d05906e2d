/** A value of front matter. Every scalar is the text as it was typed, and a key with nothing after it is null. */
export type Typed = string | null | Nested;
export type Nested = readonly Typed[] | TypedMap;
export type TypedMap = { readonly [key: string]: Typed };

/** The keys at the top of a page's front matter, in their order, each with its value and its line. */
export interface FrontMatter {
  readonly names: readonly string[];
  readonly cells: readonly Typed[];
  readonly lines: readonly number[];
}

export const NO_FRONT_MATTER: FrontMatter = { names: [], cells: [], lines: [] };

export function isNested(value: Typed | undefined): value is Nested {
  return typeof value === 'object' && value !== null;
}

export function isList(value: Typed | undefined): value is readonly Typed[] {
  return Array.isArray(value);
}
