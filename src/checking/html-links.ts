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

/** A comment, or a start tag. */
const MARKUP = /<!--.*?(?:-->|$)|<([a-z][\w-]*)(\s(?:[^<>"']|"[^"]*"|'[^']*')*)?>/gis;
const ATTRIBUTE = /([^\s=]+)(\s*=\s*)(?:"([^"]*)"|'([^']*)'|(\S*))/g;
const URL_ATTRIBUTES = new Set(['href', 'src', 'srcset', 'poster', 'action']);
/** What these hold is no markup. */
const RAW_TEXT = new Set(['script', 'style', 'textarea']);
const NAMED: Readonly<Record<string, string>> = { amp: '&', quot: '"', apos: "'", lt: '<', gt: '>' };

/** The links, images and other files that a page refers to, in the order of its text. */
export function* htmlLinks(html: string): Generator<HtmlLink> {
  const markup = new RegExp(MARKUP);
  for (let found = markup.exec(html); found; found = markup.exec(html)) {
    const [, name = '', attributes = ''] = found;
    const tag = name.toLowerCase();
    yield* linksOfTag(tag, attributes, found.index + 1 + name.length);
    if (!RAW_TEXT.has(tag)) continue;
    const end = Object.assign(new RegExp(`</${tag}|$`, 'gi'), { lastIndex: markup.lastIndex });
    markup.lastIndex = end.exec(html)?.index ?? html.length;
  }
}

function* linksOfTag(tag: string, attributes: string, start: number): Generator<HtmlLink> {
  for (const found of attributes.matchAll(ATTRIBUTE)) {
    const [, name = '', equals = '', double, single, bare] = found;
    const attribute = name.toLowerCase();
    if (!URL_ATTRIBUTES.has(attribute)) continue;
    const value = double ?? single ?? bare ?? '';
    const offset = start + found.index + name.length + equals.length + (bare === undefined ? 1 : 0);
    const urls = attribute === 'srcset' ? /(?<=^\s*|,\s*)[^\s,](?:\S*[^\s,])?/g : /\S(?:.*\S)?/gs;
    for (const url of value.matchAll(urls)) yield { tag, attribute, url: decode(url[0]), offset: offset + url.index };
  }
}

function decode(text: string): string {
  return text.replace(/&(?:(amp|quot|apos|lt|gt)|#(\d{1,6}|x[\da-f]{1,5}));/gi, (whole, name, number) =>
    name ? (NAMED[name.toLowerCase()] ?? whole) : String.fromCodePoint(Number(`0${number}`)),
  );
}
