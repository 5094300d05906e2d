import { LRUCache } from 'lru-cache';
import type { Row } from '../../db/tables.js';
import type { CompiledBody, Part } from '../../markdown/compiled-body.js';
import { mayHaveLinks } from '../../markdown/html/html-links.js';
import { Markdown } from '../../markdown/markdown.js';
import type { MarkdownConfig } from '../../markdown/markdown-config.js';
import { SlotFinder } from '../../markdown/slot-finder.js';

const MAX_BYTES = 64 * 1024 * 1024;
const BYTES_PER_OBJECT = 100;

/** Compiles the bodies of a site. The results are cached by their source text, so they outlive a snapshot. */
export class BodyCompiler {
  readonly markdown: Markdown;
  private readonly compiled = new LRUCache<string, CompiledBody>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ parts, headings }, key) => 2 * key.length + bytesOf(parts) + BYTES_PER_OBJECT * headings.length,
  });

  constructor(config: MarkdownConfig) {
    this.markdown = new Markdown(config);
  }

  /** A row with no body, or with a body of plain text, gives nothing. `shortcodes` lists the names that can be run. */
  compile({ body, bodyFormat }: Readonly<Row>, lang: string, shortcodes: () => string[]): CompiledBody | undefined {
    if (body === null || body === undefined || (bodyFormat !== 'markdown' && bodyFormat !== 'html')) return undefined;
    const source = String(body);
    // HTML without links has nothing to fill in, so it is neither parsed nor kept.
    if (bodyFormat === 'html' && !mayHaveLinks(source)) return { parts: [source], headings: [], unrun: [] };
    const names = bodyFormat === 'markdown' && source.includes('{{') ? shortcodes() : [];
    const key = `${bodyFormat} ${lang} ${names}\n${source}`;
    let compiled = this.compiled.get(key);
    if (!compiled) {
      compiled =
        bodyFormat === 'html'
          ? { parts: new SlotFinder().parts(source), headings: [], unrun: [] }
          : this.markdown.compile(source, { lang, isShortcode: (name) => names.includes(name) });
      this.compiled.set(key, compiled);
    }
    return compiled;
  }
}

function bytesOf(parts: readonly Part[]): number {
  let bytes = BYTES_PER_OBJECT * (parts.length + 1);
  for (const part of parts) {
    if (typeof part === 'string') bytes += 2 * part.length;
    else if (part.kind === 'attribute') bytes += bytesOf(part.value);
    else if (part.kind === 'shortcode') bytes += bytesOf(part.inner);
  }
  return bytes;
}
