import { PageLookupError } from '../../../errors.js';
import { tidyMarkdown } from '../../../text/tidy-markdown.js';
import { readYamlFrontMatter } from '../read-yaml.js';
import { type FrontMatter, NO_FRONT_MATTER } from './front-matter.js';
import { readTomlFrontMatter } from './read-toml.js';

export type BodyFormat = 'markdown' | 'html';

export interface PageText {
  /** The format of the front matter, if the file has any. */
  readonly syntax: 'yaml' | 'toml' | undefined;
  readonly frontMatter: FrontMatter;
  readonly body: string | null;
}

/** Splits a page file into its front matter, if it has any, and its body. */
export function readPageText(text: string, format: BodyFormat, file: string): PageText {
  const [opening, fence] = /^\s*(---|\+\+\+)[ \t]*\n/.exec(text) ?? [];
  if (opening === undefined) return { syntax: undefined, frontMatter: NO_FRONT_MATTER, body: bodyOf(text, format) };

  const syntax = fence === '---' ? 'yaml' : 'toml';
  const closing = syntax === 'yaml' ? /\n(?:---|\.\.\.)[ \t]*(?:\n|$)/g : /\n\+\+\+[ \t]*(?:\n|$)/g;
  closing.lastIndex = opening.length - 1;
  const end = closing.exec(text)?.index;
  if (end === undefined) {
    const message = `The front matter starts here and never ends. Close it with a line of "${fence}".`;
    throw new PageLookupError('SEED_INVALID', message, { file, line: opening.split('\n').length - 1 });
  }
  // Empty lines stand in for the opening, so that the parser's line numbers are those of the file.
  const keys = opening.replace(/[^\n]/g, '') + text.slice(opening.length, end + 1);
  const frontMatter = (syntax === 'yaml' ? readYamlFrontMatter : readTomlFrontMatter)(keys, file);
  return { syntax, frontMatter, body: bodyOf(text.slice(closing.lastIndex), format) };
}

/** Turns the text below the front matter into the page's body. */
export function bodyOf(text: string, format: BodyFormat): string | null {
  if (text.trim() === '') return null;
  return format === 'html' ? text : tidyMarkdown(text);
}
