import { type HtmlAttribute, type HtmlToken, htmlTokens } from './html-tokens.js';

/** A URL in an attribute. */
export interface HtmlLink {
  /** In lower case. */
  readonly tag: string;
  readonly attribute: string;
  /** With character references decoded. */
  readonly url: string;
  /** Where the URL starts in the HTML. */
  readonly offset: number;
}

export const LINK_ATTRIBUTES: ReadonlySet<string> = new Set(['href', 'src', 'srcset', 'poster', 'action']);

const LINK_ATTRIBUTE = new RegExp(`(?:${[...LINK_ATTRIBUTES].join('|')})\\s*=`, 'i');
const ONE_URL = /\S(?:.*\S)?/gs;
const URL_IN_SRCSET = /(?=[^\s,])(?<=^\s*|,\s*)\S*[^\s,]/g;

/** A quick test that needs no parsing. HTML that fails it has no links. */
export function mayHaveLinks(html: string): boolean {
  return LINK_ATTRIBUTE.test(html);
}

/** The links, images and other files that a page refers to, in the order of its text. */
export function htmlLinks(html: string, tokens: readonly HtmlToken[] = htmlTokens(html)): HtmlLink[] {
  return tokens.flatMap((token) =>
    token.kind === 'start'
      ? token.attributes.flatMap((attribute) =>
          urlsIn(html, attribute).map((found) => ({ tag: token.name, attribute: attribute.name, ...found })),
        )
      : [],
  );
}

/** The URLs in one attribute of this HTML. Only `srcset` has more than one. */
export function urlsIn(html: string, { name, value, start, end }: HtmlAttribute): { url: string; offset: number }[] {
  if (!LINK_ATTRIBUTES.has(name)) return [];
  const pattern = name === 'srcset' ? URL_IN_SRCSET : ONE_URL;
  // The offsets come from the value as it is written, which character references make longer than `value`.
  const valueStart = start + (/^[^=]*=\s*["']?/.exec(html.slice(start, end))?.[0].length ?? 0);
  const written = [...html.slice(valueStart, end).matchAll(pattern)];
  return (value.match(pattern) ?? []).map((url, at) => ({ url, offset: valueStart + (written[at]?.index ?? 0) }));
}
