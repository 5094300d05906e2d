import { Source } from './source.js';

const CONTEXT = 200;

/** `source` with a whole new text, from a filter that does not say what it changed. Places are found by likeness. */
export function rewrite(source: Source, text: string): Source {
  if (text === source.text) return source;
  return new Source(text, source.file, { source, offsetOf: (offset) => likeliestOffset(source.text, text, offset) });
}

function likeliestOffset(before: string, after: string, offset: number): number {
  const tag = /^[^>\n]{0,200}>?/.exec(after.slice(offset))?.[0] || after.charAt(offset);
  const was = occurrences(before, tag);
  const is = occurrences(after, tag);
  if (was.length === is.length) return was[is.indexOf(offset)] ?? 0;

  const likeness = (at: number): number =>
    sharedRun(before, at, after, offset, 1) + sharedRun(before, at - 1, after, offset - 1, -1);
  if (was.length > 0) return was.reduce((best, at) => (likeness(at) > likeness(best) ? at : best));
  return onSameLine(before, after, offset);
}

/** For a tag that the filter wrote: where its line, or the next line that is unchanged, says it was. */
function onSameLine(before: string, after: string, offset: number): number {
  const oldLines = before.split('\n');
  const newLines = after.split('\n');
  const line = after.slice(0, offset).split('\n').length - 1;
  const anchor = newLines.findLastIndex((text, index) => index < line && text.trim() !== '');
  const oldAnchor = oldLines.length === newLines.length ? anchor : oldLines.indexOf(newLines[anchor] ?? '\n');
  const oldLine = Math.min(oldAnchor < 0 ? line : oldAnchor + line - anchor, oldLines.length - 1);
  const start = oldLines.slice(0, oldLine).reduce((sum, text) => sum + text.length + 1, 0);
  const column = offset - after.lastIndexOf('\n', offset) - 1;
  return start + Math.min(column, sharedRun(oldLines[oldLine] ?? '', 0, newLines[line] ?? '', 0, 1));
}

function occurrences(text: string, part: string): number[] {
  const found: number[] = [];
  for (let at = text.indexOf(part); at >= 0 && at < text.length; at = text.indexOf(part, at + 1)) found.push(at);
  return found;
}

function sharedRun(a: string, fromA: number, b: string, fromB: number, step: 1 | -1): number {
  let length = 0;
  while (length < CONTEXT && a[fromA + length * step] === b[fromB + length * step]) length++;
  return length;
}
