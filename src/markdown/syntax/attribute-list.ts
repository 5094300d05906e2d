/** What `{#id .class}` sets. */
export interface AttributeList {
  readonly id: string | undefined;
  readonly classes: readonly string[];
  /** How many characters it takes, with its braces. */
  readonly length: number;
}

const BRACES = /\{(:?)([^{}\n]{1,500})\}/y;
const ITEM =
  /\s*(?:#([\p{L}\p{M}\p{N}_:.-]+)|\.(?!\d)([\p{L}\p{M}\p{N}_:/-]+)|([\w-]+)=("[^"]*"|'[^']*'|[^\s"']+))\s*/guy;

/**
 * Reads the attribute list that starts at `start`, if there is one. Other attributes than `id` and `class` are ignored.
 * Braces that set neither are ordinary text, unless they start with kramdown's colon.
 */
export function readAttributeList(text: string, start: number): AttributeList | undefined {
  BRACES.lastIndex = start;
  const [whole, colon, items = ''] = BRACES.exec(text) ?? [];
  if (whole === undefined) return undefined;

  let id: string | undefined;
  const classes: string[] = [];
  let read = 0;
  for (const [item, hashed, dotted, key, written = ''] of items.matchAll(ITEM)) {
    const value = /^["']/.test(written) ? written.slice(1, -1) : written;
    id = hashed ?? (key === 'id' ? value : id);
    if (dotted || key === 'class') classes.push(dotted ?? value);
    read += item.length;
  }
  return read === items.length && (colon || id || classes.length > 0)
    ? { id, classes, length: whole.length }
    : undefined;
}
