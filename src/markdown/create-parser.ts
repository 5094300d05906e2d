import type { MarkdownIt } from 'markdown-it';
import { libraries } from './libraries.js';
import type { MarkdownConfig } from './markdown-config.js';
import { shortcodes } from './shortcodes/shortcodes.js';
import { alerts } from './syntax/alerts.js';
import { attributes } from './syntax/attributes.js';
import { headings } from './syntax/headings.js';
import { taskLists } from './syntax/task-lists.js';
import { wrappedLines } from './syntax/wrapped-lines.js';

/** A parser for CommonMark with tables, strikethrough, and each extension that is listed here. */
export function createParser({ html, linkify, typographer }: MarkdownConfig): MarkdownIt {
  return (
    libraries
      .markdownIt()({ html: html !== 'text', linkify, typographer })
      .use(libraries.cjkEmphasis().default)
      .use(libraries.definitionLists())
      .use(libraries.footnotes())
      // Neither GitHub nor Hugo reads `x^[1]` as a footnote.
      .disable('footnote_inline')
      .use(shortcodes)
      .use(alerts)
      .use(attributes)
      .use(taskLists)
      .use(headings)
      .use(wrappedLines)
  );
}
