import { PageLookupError } from '../../errors.js';
import type { RawRecord } from './raw-record.js';
import { readFrontMatter } from './read-yaml.js';

export type BodyFormat = 'markdown' | 'html';

export interface PageText {
  readonly frontMatter: RawRecord;
  readonly body: string | null;
}

/** Splits a page file into its front matter, if it has any, and its body. */
export function readPageText(text: string, format: BodyFormat, file: string): PageText {
  const opening = /^\s*---[ \t]*\n/.exec(text)?.[0];
  if (opening === undefined) return { frontMatter: { names: [], cells: [], line: 1 }, body: bodyOf(text, format) };

  const closing = /\n(?:---|\.\.\.)[ \t]*(?:\n|$)/g;
  closing.lastIndex = opening.length - 1;
  const end = closing.exec(text)?.index;
  if (end === undefined) {
    const message = 'The front matter starts here and never ends. Close it with a line of "---".';
    throw new PageLookupError('SEED_INVALID', message, { file, line: opening.split('\n').length - 1 });
  }
  const yaml = opening.replace(/[^\n]/g, '') + text.slice(opening.length, end + 1);
  return { frontMatter: readFrontMatter(yaml, file), body: bodyOf(text.slice(closing.lastIndex), format) };
}

function bodyOf(text: string, format: BodyFormat): string | null {
  if (text.trim() === '') return null;
  return format === 'html' ? text : tidyMarkdown(text);
}

/** Blank lines around Markdown mean nothing, so an editor that adds or drops them changes nothing. */
export function tidyMarkdown(markdown: string): string {
  const text = markdown.replace(/\r\n?/g, '\n');
  const start = text.lastIndexOf('\n', text.search(/[^ \t\n]/)) + 1;
  let end = text.length;
  while (end > start && ' \t\n'.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}
