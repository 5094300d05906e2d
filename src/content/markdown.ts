import { createRequire } from 'node:module';
import type { MarkdownIt } from 'markdown-it';
import { PageLookupError } from '../errors.js';

/** The parser takes up to 2 KB of memory for each. */
const MAX_MARKS = 250_000;
const MARK = /\n+|[*_[|>`<&\\~]/g;

/** Why this Markdown is not rendered, if so, in words that follow its name. */
export function markdownFault(source: string): string | undefined {
  if (source.length <= MAX_MARKS) return undefined;
  const marks = source.matchAll(MARK);
  for (let count = 0; count <= MAX_MARKS; count++) if (marks.next().done) return undefined;
  return `has over ${MAX_MARKS.toLocaleString('en')} lines and marks of Markdown. Split the page`;
}

/** The Markdown of page bodies, in which raw HTML stays text. */
export class Markdown {
  private loaded: MarkdownIt | undefined;

  render(source: string): string {
    const fault = markdownFault(source);
    if (fault) throw new PageLookupError('LIMIT_EXCEEDED', `The page's body ${fault}.`);
    return this.parser.render(source);
  }

  /** Loaded on first use, since many sites have no Markdown. */
  get parser(): MarkdownIt {
    this.loaded ??= createRequire(import.meta.url)('markdown-it')({ html: false }) as MarkdownIt;
    return this.loaded;
  }
}
