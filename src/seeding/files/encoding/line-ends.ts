import { diffArrays } from 'diff';

/** Several "\r" before a "\n" are one line end: they come from converting a file to CRLF twice. */
const LINE_END = /(?<!\r)\r+\n|\r|\n/g;

export function withPlainLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(LINE_END, '\n') : text;
}

/** Each line keeps its line end. */
export function splitLines(text: string): string[] {
  const lines: string[] = [];
  let start = 0;
  for (const { index, 0: end } of text.matchAll(LINE_END)) {
    lines.push(text.slice(start, index + end.length));
    start = index + end.length;
  }
  return start < text.length ? [...lines, text.slice(start)] : lines;
}

/**
 * Gives `edited`, whose lines end in "\n", the line ends of `original`. A changed line ends like the line that it
 * replaces, and a new line like the one before it.
 */
export function withLineEndsOf(original: string, edited: string): string {
  const ends = original.match(LINE_END) ?? [];
  const [first = '\n'] = ends;
  if (ends.every((end) => end === first)) return edited.replaceAll('\n', first);

  const lines: string[] = [];
  let [at, replaced] = [0, 0];
  for (const { value, added, removed } of diffArrays(splitLines(withPlainLineEnds(original)), splitLines(edited))) {
    for (const [index, line] of removed ? [] : value.entries()) {
      const model = added ? Math.min(at - replaced + index, at - 1) : at + index;
      const end = ends[model] ?? first;
      // An empty line that ends in "\n" would merge with a "\r" before it into one line end.
      lines.push(line === '\n' && lines.at(-1)?.endsWith('\r') ? '\r' : line.replace('\n', end));
    }
    if (!added) at += value.length;
    replaced = removed ? value.length : 0;
  }
  return lines.join('');
}
