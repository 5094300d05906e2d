/** The parser takes up to 2 KB of memory for each line or mark. */
const MAX_MARKS = 250_000;
const MARK = /\n+|[*_[|>`<&\\~]|\{[{:#.]/g;

/** The time that footnotes take grows with the square of their number. */
const MAX_FOOTNOTES = 2000;
const FOOTNOTE = /\[\^(?:[^\] \n[]|\[(?!\^))+\]:/g;

/** Why this Markdown is too large to render, if it is. The words complete a sentence that starts "The body". */
export function markdownFault(source: string): string | undefined {
  const over = (most: number, what: string): string => `has over ${most.toLocaleString('en')} ${what}. Split the page`;
  if (hasMore(source, MARK, MAX_MARKS)) return over(MAX_MARKS, 'lines and marks of Markdown');
  return hasMore(source, FOOTNOTE, MAX_FOOTNOTES) ? over(MAX_FOOTNOTES, 'footnotes') : undefined;
}

function hasMore(source: string, pattern: RegExp, most: number): boolean {
  if (source.length <= most) return false;
  const found = source.matchAll(pattern);
  for (let count = 0; count <= most; count++) if (found.next().done) return false;
  return true;
}
