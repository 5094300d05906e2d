/** The parser takes up to 2 KB of memory for each line or mark. */
const MAX_MARKS = 250_000;
const MARK = /\n+|[*_[|>`<&\\~]|\{[{:#.]/g;

/** Why this Markdown is too large to render, if it is. The words complete a sentence that starts "The body". */
export function markdownFault(source: string): string | undefined {
  if (source.length <= MAX_MARKS) return undefined;
  const marks = source.matchAll(MARK);
  for (let count = 0; count <= MAX_MARKS; count++) if (marks.next().done) return undefined;
  return `has over ${MAX_MARKS.toLocaleString('en')} lines and marks of Markdown. Split the page`;
}
