import { isAllowedAttribute, isAllowedElement } from './allow-list.js';
import { type HtmlToken, htmlTokens, type StartTag } from './html-tokens.js';

/** Browsers read what these elements hold by other rules, so each one counts whole, with its content. */
const OPAQUE = new Set(
  'script style textarea title xmp iframe noembed noframes noscript plaintext svg math select template'.split(' '),
);
/** This is added after the HTML. Whatever is left unfinished there swallows it, as it would the rest of the page. */
const LAST_TAG = '<hr>';

/** Each piece of this HTML that `sanitize` would remove, as it is written. */
export function unsafeMarkup(html: string): string[] {
  const tokens = htmlTokens(html + LAST_TAG);
  const pieces: string[] = [];
  const open = new Map<string, number>();
  let opaque: StartTag | undefined;
  for (const token of tokens) {
    if (token.kind === 'text') continue;
    let depth = 0;
    if (token.kind !== 'comment') {
      depth = (open.get(token.name) ?? 0) + (token.kind === 'start' ? 1 : -1);
      open.set(token.name, Math.max(depth, 0));
    }
    if (opaque) {
      if (token.kind !== 'end' || token.name !== opaque.name || depth > 0) continue;
      pieces.push(html.slice(opaque.start, token.end));
      opaque = undefined;
    } else if (token.kind === 'start' && OPAQUE.has(token.name)) opaque = token;
    else if (token.kind === 'end' ? depth < 0 : !isAllowed(token)) pieces.push(html.slice(token.start, token.end));
  }
  const last = tokens.at(-1);
  if (opaque) pieces.push(html.slice(opaque.start));
  else if (last?.start !== html.length)
    pieces.push(html.slice(last && last.end < html.length ? last.end : last?.start));
  return pieces;
}

function isAllowed(token: HtmlToken): boolean {
  if (token.kind !== 'start') return false;
  const { name, attributes } = token;
  const type = attributes.find((attribute) => attribute.name === 'type')?.value;
  return isAllowedElement(name, type) && attributes.every((attribute) => isAllowedAttribute(name, attribute));
}
