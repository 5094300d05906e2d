import { createRequire } from 'node:module';
import type { MarkdownIt } from 'markdown-it';
import type { Row, Value } from '../db/tables.js';
import { Html } from '../template/marked-text.js';

/** Turns a page's `body` into what its `bodyFormat` says. */
export class BodyRenderer {
  private markdown: MarkdownIt | undefined;

  /** `base` is the path that the site lives under: links from the root are moved there. */
  render({ body = null, bodyFormat }: Readonly<Row>, base: string): Html | Value {
    if (body === null || (bodyFormat !== 'markdown' && bodyFormat !== 'html')) return body;
    const html = bodyFormat === 'html' ? String(body) : this.parser().render(String(body));
    return new Html(base ? html.replace(/<[a-z][^<>]*>/gi, (tag) => rebase(tag, base)) : html);
  }

  /** Loaded on first use: it is a tenth of start-up, and many sites have no Markdown. */
  private parser(): MarkdownIt {
    this.markdown ??= createRequire(import.meta.url)('markdown-it')({ html: false }) as MarkdownIt;
    return this.markdown;
  }
}

function rebase(tag: string, base: string): string {
  return tag.replace(/\s(?:href|src|action|poster)\s*=\s*["']?(?=\/(?!\/))/gi, (attribute) => attribute + base);
}
