import { createRequire } from 'node:module';
import type { MarkdownIt } from 'markdown-it';

/** The Markdown of page bodies, in which raw HTML stays text. */
export class Markdown {
  private loaded: MarkdownIt | undefined;

  /** Loaded on first use, since many sites have no Markdown. */
  get parser(): MarkdownIt {
    this.loaded ??= createRequire(import.meta.url)('markdown-it')({ html: false }) as MarkdownIt;
    return this.loaded;
  }
}
