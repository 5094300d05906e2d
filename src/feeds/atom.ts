import { escapeHtml } from '../template/escapes.js';

/** XML 1.0 cannot hold these characters, not even as references. */
const NOT_IN_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** URLs are absolute, and times are as RFC 3339 writes them. */
export interface Feed {
  readonly id: string;
  readonly lang: string;
  readonly title: string;
  readonly subtitle: string | undefined;
  readonly author: string;
  readonly updated: string;
  /** The page that shows the same items. */
  readonly url: string;
  readonly self: string;
  readonly entries: readonly FeedEntry[];
}

export interface FeedEntry {
  readonly id: string;
  readonly url: string;
  readonly title: string;
  readonly author: string | undefined;
  readonly published: string | undefined;
  readonly updated: string;
  readonly categories: readonly string[];
  readonly summary: string | undefined;
  readonly content: { readonly type: 'html' | 'text'; readonly text: string } | undefined;
}

/** The feed as an Atom document (RFC 4287). */
export function atomXml(feed: Feed): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    `<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="${xmlText(feed.lang)}">\n`,
    element('id', feed.id),
    element('title', feed.title),
    element('subtitle', feed.subtitle),
    author(feed.author),
    element('updated', feed.updated),
    link('alternate', 'text/html', feed.url),
    link('self', 'application/atom+xml', feed.self),
    ...feed.entries.map(entryXml),
    '</feed>\n',
  ].join('');
}

function entryXml(entry: FeedEntry): string {
  return [
    '<entry>\n',
    element('id', entry.id),
    element('title', entry.title),
    author(entry.author),
    element('published', entry.published),
    element('updated', entry.updated),
    link('alternate', 'text/html', entry.url),
    ...entry.categories.map((term) => `<category term="${xmlText(term)}"/>\n`),
    element('summary', entry.summary),
    element('content', entry.content?.text, ` type="${entry.content?.type}"`),
    '</entry>\n',
  ].join('');
}

function author(name: string | undefined): string {
  return name === undefined ? '' : `<author><name>${xmlText(name)}</name></author>\n`;
}

function link(rel: string, type: string, url: string): string {
  return `<link rel="${rel}" type="${type}" href="${xmlText(url)}"/>\n`;
}

function element(name: string, text: string | undefined, attributes = ''): string {
  return text === undefined ? '' : `<${name}${attributes}>${xmlText(text)}</${name}>\n`;
}

function xmlText(text: string): string {
  return escapeHtml(text.replace(NOT_IN_XML, ''));
}
