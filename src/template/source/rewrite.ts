import { Source } from './source.js';

/** At most this many characters are compared on each side of a tag. */
const MAX_COMPARED = 200;

/**
 * Replaces the whole text of `source`, for a filter that does not say what it changed. An error's place in the original
 * is then estimated by comparing the two texts.
 */
export function rewrite(source: Source, text: string): Source {
  if (text === source.text) return source;
  return new Source(text, source.file, { source, offsetOf: (offset) => likeliestOffset(source.text, text, offset) });
}

function likeliestOffset(before: string, after: string, offset: number): number {
  const tag = /^[^>\n]{0,200}>?/.exec(after.slice(offset))?.[0] || after.charAt(offset);
  const oldOffsets = occurrences(before, tag);
  const newOffsets = occurrences(after, tag);
  if (oldOffsets.length === newOffsets.length) return oldOffsets[newOffsets.indexOf(offset)] ?? 0;

  const similarity = (at: number): number =>
    commonLength(before, at, after, offset, 1) + commonLength(before, at - 1, after, offset - 1, -1);
  if (oldOffsets.length > 0) return oldOffsets.reduce((best, at) => (similarity(at) > similarity(best) ? at : best));
  return offsetByLine(before, after, offset);
}

/** Places a tag that the filter itself wrote, by counting lines from the nearest non-empty line above it. */
function offsetByLine(before: string, after: string, offset: number): number {
  const oldLines = before.split('\n');
  const newLines = after.split('\n');
  const line = after.slice(0, offset).split('\n').length - 1;
  const anchor = newLines.findLastIndex((text, index) => index < line && text.trim() !== '');
  const oldAnchor = oldLines.length === newLines.length ? anchor : oldLines.indexOf(newLines[anchor] ?? '\n');
  const oldLine = Math.min(oldAnchor < 0 ? line : oldAnchor + line - anchor, oldLines.length - 1);
  const start = oldLines.slice(0, oldLine).reduce((sum, text) => sum + text.length + 1, 0);
  const column = offset - after.lastIndexOf('\n', offset) - 1;
  return start + Math.min(column, commonLength(oldLines[oldLine] ?? '', 0, newLines[line] ?? '', 0, 1));
}

function occurrences(text: string, part: string): number[] {
  const found: number[] = [];
  for (let at = text.indexOf(part); at >= 0 && at < text.length; at = text.indexOf(part, at + 1)) found.push(at);
  return found;
}

function commonLength(a: string, fromA: number, b: string, fromB: number, step: 1 | -1): number {
  let length = 0;
  while (length < MAX_COMPARED && a[fromA + length * step] === b[fromB + length * step]) length++;
  return length;
}
