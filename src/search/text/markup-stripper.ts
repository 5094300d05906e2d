import type { Value } from '../../db/tables.js';
import { htmlText } from '../../markdown/html/html-text.js';
import { Markdown } from '../../markdown/markdown.js';

/** The format of a Markdown body on a site that does not show raw HTML as text. */
export const MARKDOWN_WITH_HTML = 'markdown with html';

const SIMPLE_LINK = /\[(?<![!\\\]_]\[)([^[\]\n_]*)\]\([\w/#.][^\s()<>\\[\]{]*\)(?!_)/g;
/** Markdown that does more than put punctuation between words. */
const NEEDS_PARSER = /\][(:[]|\[!|\[[xX]\]|&#?\w+;|```|~~~|\{/;
/** Emphasis or code that starts or ends between two letters of a spaced script. */
const INSIDE_WORD = /[*`~](?<=[\w\xc0-\u1fff].)[*`~]{0,7}[\w\xc0-\u1fff]/;
const LIST_NUMBER = /\n[ >]*\d{1,9}[.)] /g;

/** Gives the text that a reader sees: no tags, link targets, scripts or Markdown. */
export class MarkupStripper {
  private readonly parsers = new Map<Value | undefined, Markdown>([
    ['markdown', new Markdown({ html: 'text', linkify: false, typographer: false })],
    [MARKDOWN_WITH_HTML, new Markdown({ html: 'trusted', linkify: false, typographer: false })],
  ]);

  /** `format` is a value of `bodyFormat`, or `MARKDOWN_WITH_HTML`. */
  text(source: string, format: Value | undefined): string {
    return format === 'html' ? htmlText(source) : (this.parsers.get(format)?.text(source) ?? source);
  }

  /** The same words as `text`, but with any punctuation between them. Most Markdown then needs no parser. */
  roughText(source: string, format: Value | undefined): string {
    if (!this.parsers.has(format)) return this.text(source, format);
    const unlinked = source.includes('](') && !source.includes('`') ? source.replace(SIMPLE_LINK, '$1') : source;
    const hasHtml = format === MARKDOWN_WITH_HTML && source.includes('<');
    if (hasHtml || NEEDS_PARSER.test(unlinked) || INSIDE_WORD.test(unlinked)) return this.text(source, format);
    return `\n${unlinked}`.replace(LIST_NUMBER, '\n');
  }
}
