import { type ErrorCode, formatPlace, messageOf, PageLookupError } from '../../errors.js';
import type { Source, SourcePlace } from './source.js';

/** A spot in a template, and the include tag that brought its file in. */
export interface Site {
  readonly source: Source;
  readonly offset: number;
  readonly includedAt?: Site | undefined;
}

const EXCERPT_REACH = 80;
const DOUBLE_WIDTH =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\u30fc\uff01-\uff60]/u;

export function placeOf({ source, offset }: Site): SourcePlace {
  const { file, line, column } = source.locate(offset);
  return { file, line, column };
}

/** An error that shows the source line with a caret, and the chain of includes that led to it. */
export function errorAt(site: Site, code: ErrorCode, message: string, cause?: unknown): PageLookupError {
  const { lineText, ...place } = site.source.locate(site.offset);
  const lines = withCaret(lineText, place);
  for (let from = site.includedAt; from; from = from.includedAt) {
    lines.push(`  included from ${formatPlace(placeOf(from))}`);
  }
  return new PageLookupError(code, message, { ...place, excerpt: lines.join('\n'), cause });
}

/** Gives an error the place of the tag that met it, unless it has a line of its own. Our own errors keep their code. */
export function blame(site: Site, error: unknown): PageLookupError {
  if (error instanceof RangeError && error.message === 'Invalid string length') {
    return errorAt(site, 'LIMIT_EXCEEDED', 'The output grows past the 512 MB that a text can hold. Print less.', error);
  }
  if (!(error instanceof PageLookupError)) return errorAt(site, 'TEMPLATE_RUNTIME', messageOf(error), error);
  return error.line === undefined ? errorAt(site, error.code, error.message, error.cause) : error;
}

function withCaret(lineText: string, { line, column }: SourcePlace): string[] {
  const at = column - 1;
  const from = Math.max(0, at - EXCERPT_REACH);
  const before = (from > 0 ? '…' : '') + lineText.slice(from, at);
  const after = lineText.slice(at, at + EXCERPT_REACH) + (lineText.length > at + EXCERPT_REACH ? '…' : '');
  const indent = before.replace(/\p{M}/gu, '').replace(/[^\t]/gu, (char) => (DOUBLE_WIDTH.test(char) ? '  ' : ' '));
  const printable = (before + after).replace(/(?!\t)\p{Cc}/gu, '\ufffd');
  return [`  ${line} | ${printable}`, `  ${' '.repeat(`${line}`.length)} | ${indent}^`];
}
