import type { Edit } from '../source/source.js';

export interface Span {
  readonly start: number;
  readonly end: number;
}

export function spanOf(match: RegExpExecArray): Span {
  return { start: match.index, end: match.index + match[0].length };
}

export function removal(start: number, end: number): Edit {
  return { start, end, text: '' };
}

/** Returns one edit for each match of a global pattern. */
export function replacements(text: string, pattern: RegExp, replace: (match: RegExpExecArray) => string): Edit[] {
  return Array.from(text.matchAll(pattern), (match) => ({ ...spanOf(match), text: replace(match) }));
}

/**
 * Pairs each `<TMPL_name>` with the next `</TMPL_name>`, in plain or comment form. The parser reports any tag that is
 * left unpaired.
 */
export function blocksOf(text: string, name: string): { readonly open: Span; readonly close: Span }[] {
  const blocks = [];
  let open: Span | undefined;
  for (const tag of text.matchAll(new RegExp(`<(?:!--)?\\s*(/?)tmpl_${name}\\s*(?:--)?>`, 'gi'))) {
    if (!tag[1]) open ??= spanOf(tag);
    else if (open) {
      blocks.push({ open, close: spanOf(tag) });
      open = undefined;
    }
  }
  return blocks;
}
