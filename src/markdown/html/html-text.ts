import { htmlTokens } from './html-tokens.js';

/** These elements may stand in the middle of a word. */
const INLINE = new Set(
  'a abbr b bdi cite code del em i ins kbd mark rb rp rt ruby s small span strong sub sup time u wbr'.split(' '),
);
/** What these elements hold is not part of the running text. */
const UNSEEN = new Set(['script', 'style', 'template', 'iframe', 'noembed', 'noframes', 'rp', 'rt']);

/** The text that a reader sees, with a space in place of each tag that separates words. */
export function htmlText(html: string): string {
  if (!html.includes('<') && !html.includes('&')) return html;
  let text = '';
  let unseen: string | undefined;
  for (const token of htmlTokens(html)) {
    if (token.kind === 'comment') continue;
    if (token.kind === 'text') {
      if (!unseen) text += token.text;
      continue;
    }
    // The end tags of `rp` and `rt` may be left out, so any tag ends them.
    if (unseen === 'rp' || unseen === 'rt' || (token.kind === 'end' && token.name === unseen)) unseen = undefined;
    if (token.kind === 'start' && UNSEEN.has(token.name)) unseen ??= token.name;
    if (!INLINE.has(token.name)) text += ' ';
  }
  return text;
}
