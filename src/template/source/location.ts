import { type ErrorCode, formatPlace, messageOf, PageLookupError } from '../../errors.js';
import type { Source, SourcePlace } from './source.js';

/** A position in a template, with the location of the include tag that brought its file in. */
export interface SourceLocation {
  readonly source: Source;
  readonly offset: number;
  readonly includedAt?: SourceLocation | undefined;
}

const EXCERPT_RADIUS = 80;
const DOUBLE_WIDTH =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\u30fc\uff01-\uff60]/u;

export function placeOf({ source, offset }: SourceLocation): SourcePlace {
  const { file, line, column } = source.locate(offset);
  return { file, line, column };
}

/** Creates an error that shows the source line with a caret, and the chain of includes that led to it. */
export function errorAt(location: SourceLocation, code: ErrorCode, message: string, cause?: unknown): PageLookupError {
  const { lineText, ...place } = location.source.locate(location.offset);
  const lines = withCaret(lineText, place);
  for (let from = location.includedAt; from; from = from.includedAt) {
    lines.push(`  included from ${formatPlace(placeOf(from))}`);
  }
  return new PageLookupError(code, message, { ...place, excerpt: lines.join('\n'), cause });
}

/** Adds a tag's location to an error, unless the error already has a line. A `PageLookupError` keeps its code. */
export function locateError(location: SourceLocation, error: unknown): PageLookupError {
  if (error instanceof RangeError && error.message === 'Invalid string length') {
    return errorAt(
      location,
      'LIMIT_EXCEEDED',
      'The output grows past the limit of 512 MB, the longest string in Node. Print less on one page.',
      error,
    );
  }
  if (!(error instanceof PageLookupError)) return errorAt(location, 'TEMPLATE_RUNTIME', messageOf(error), error);
  return error.line === undefined ? errorAt(location, error.code, error.message, error.cause) : error;
}

function withCaret(lineText: string, { line, column }: SourcePlace): string[] {
  const at = column - 1;
  const from = Math.max(0, at - EXCERPT_RADIUS);
  const before = (from > 0 ? '…' : '') + lineText.slice(from, at);
  const after = lineText.slice(at, at + EXCERPT_RADIUS) + (lineText.length > at + EXCERPT_RADIUS ? '…' : '');
  const indent = before.replace(/\p{M}/gu, '').replace(/[^\t]/gu, (char) => (DOUBLE_WIDTH.test(char) ? '  ' : ' '));
  const printable = (before + after).replace(/(?!\t)\p{Cc}/gu, '\ufffd');
  return [`  ${line} | ${printable}`, `  ${' '.repeat(`${line}`.length)} | ${indent}^`];
}
