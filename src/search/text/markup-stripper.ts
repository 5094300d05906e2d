import { Markdown, markdownFault } from '../../content/markdown.js';
import type { Value } from '../../db/tables.js';

/** Each of these ends at the end of the text if not before, as in a browser, so none is ever tried twice. */
const COMMENT = /<!--.*?(?:-->|$)|<[!?][^>]*>?/;
const UNSEEN = /<(script|style|template)\b.*?(?:<\/\1[^>]*>?|$)/;
const TAG = /<\/?([a-z][^\s/>]*)(?:[^=>]+|=\s*"[^"]*"?|=\s*'[^']*'?|=)*>?/;
const MARKUP = new RegExp([COMMENT, UNSEEN, TAG].map(({ source }) => source).join('|'), 'gis');
/** These may stand in the middle of a word. */
const INLINE = /^(a|abbr|b|bdi|cite|code|del|em|i|ins|kbd|mark|s|small|span|strong|sub|sup|time|u|wbr)$/i;

const SIMPLE_LINK = /\[(?<![!\\\]_]\[)([^[\]\n_]*)\]\([\w/#.][^\s()<>\\[\]]*\)(?!_)/g;
/** Markdown that does more than put punctuation between words. */
const NEEDS_PARSER = /\][(:[]|&#?\w+;|```|~~~/;
/** Emphasis or code that starts or ends between two letters of a spaced script. */
const INSIDE_WORD = /[*`~](?<=[\w\xc0-\u1fff].)[*`~]{0,7}[\w\xc0-\u1fff]/;
const LIST_NUMBER = /\n[ >]*\d{1,9}[.)] /g;

/** Gives the text that a reader sees: no tags, link targets, scripts or Markdown. */
export class MarkupStripper {
  private readonly markdown = new Markdown();

  /** `format` is as in `bodyFormat`. */
  text(source: string, format: Value | undefined): string {
    if (format === 'markdown' && !markdownFault(source)) return this.text(this.markdown.render(source), 'html');
    if (format !== 'html') return source;
    const text = source.replace(MARKUP, (_markup, _unseen, tag = '') => (INLINE.test(tag) ? '' : ' '));
    if (!text.includes('&')) return text;
    return text.replace(/&#?\w{1,32};/g, (reference) => this.markdown.parser.utils.unescapeAll(reference));
  }

  /** The words of `text`, with any punctuation between them. Most Markdown then needs no parser. */
  roughText(source: string, format: Value | undefined): string {
    if (format !== 'markdown') return this.text(source, format);
    const unlinked = source.includes('](') && !source.includes('`') ? source.replace(SIMPLE_LINK, '$1') : source;
    if (NEEDS_PARSER.test(unlinked) || INSIDE_WORD.test(unlinked)) return this.text(source, format);
    return `\n${unlinked}`.replace(LIST_NUMBER, '\n');
  }
}
