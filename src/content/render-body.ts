import type { Row, Value } from '../db/tables.js';
import { Html } from '../template/marked-text.js';
import { Markdown } from './markdown.js';

/** Turns a page's `body` into what its `bodyFormat` says. */
export class BodyRenderer {
  private readonly markdown = new Markdown();

  /** `base` is the path that the site lives under: links from the root are moved there. */
  render({ body = null, bodyFormat }: Readonly<Row>, base: string): Html | Value {
    if (body === null || (bodyFormat !== 'markdown' && bodyFormat !== 'html')) return body;
    const html = bodyFormat === 'html' ? String(body) : this.markdown.render(String(body));
    return new Html(base ? html.replace(/<[a-z][^<>]*>/gi, (tag) => rebase(tag, base)) : html);
  }
}

function rebase(tag: string, base: string): string {
  return tag
    .replace(/\s(?:href|src|action|poster)\s*=\s*["']?(?=\/(?!\/))/gi, (attribute) => attribute + base)
    .replace(/\ssrcset\s*=\s*("[^"]*"|'[^']*')/gi, (list) =>
      list.replace(/["',]\s*(?=\/(?!\/))/g, (start) => start + base),
    );
}
