import type { MarkdownIt, Token } from 'markdown-it';
import { PageLookupError } from '../errors.js';
import { escapeHtml } from '../template/escapes.js';
import type { CompiledBody, Heading } from './compiled-body.js';
import { createParser } from './create-parser.js';
import { htmlText } from './html/html-text.js';
import { sanitize } from './html/sanitize.js';
import { unsafeMarkup } from './html/unsafe-markup.js';
import type { MarkdownConfig } from './markdown-config.js';
import { BodyShortcodes } from './shortcodes/body-shortcodes.js';
import { markdownFault } from './size-limit.js';
import { SlotFinder } from './slot-finder.js';
import { highlight } from './syntax/highlight.js';
import { quotationMarks } from './syntax/quotation-marks.js';

/** What a body's HTML depends on, beside its text and the config. */
export interface BodyOptions {
  /** The page's language tag. */
  readonly lang: string;
  readonly isShortcode: (name: string) => boolean;
}

/** The Markdown of page bodies. */
export class Markdown {
  private created: MarkdownIt | undefined;

  constructor(private readonly config: MarkdownConfig) {}

  compile(source: string, { lang, isShortcode }: BodyOptions): CompiledBody {
    const fault = markdownFault(source);
    if (fault) throw new PageLookupError('LIMIT_EXCEEDED', `The page's body ${fault}.`);
    const shortcodes = new BodyShortcodes(isShortcode);
    const headings: Heading[] = [];
    const tokens = this.parser.set({ quotes: quotationMarks(lang) }).parse(source, { lang, shortcodes, headings });

    const render = (part: Token[] = []): string => {
      const html = this.parser.renderer.render(part, { ...this.parser.options, highlight }, {});
      return this.config.html === 'safe' && hasRawHtml(part) ? sanitize(html) : html;
    };
    const slots = new SlotFinder(shortcodes.placeholders, ({ inner }) => render(inner));
    return { parts: slots.parts(render(tokens)), headings, unrun: slots.unrun };
  }

  /** The text that a reader sees. Of a shortcode, that is its inner text. A body that is too large is left as it is. */
  text(source: string): string {
    if (markdownFault(source)) return source;
    const shortcodes = new BodyShortcodes(() => true);
    const render = (part: Token[] = []): string =>
      shortcodes.placeholders.replace(this.plainHtml(part), ({ call, inner, text }) =>
        call ? render(inner) : escapeHtml(text),
      );
    return htmlText(render(this.parser.parse(source, { shortcodes })));
  }

  /** Each piece of the body's raw HTML that `"safe"` would remove, as it is typed. */
  unsafeMarkup(source: string, { isShortcode }: Pick<BodyOptions, 'isShortcode'>): string[] {
    if (markdownFault(source)) return [];
    const shortcodes = new BodyShortcodes(isShortcode);
    const { placeholders } = shortcodes;
    const search = (part: Token[] = []): string[] => {
      const html = this.plainHtml(part);
      const own = unsafeMarkup(html).map((piece) => placeholders.replace(piece, ({ text }) => text));
      return own.concat(placeholders.in(html).flatMap(({ inner }) => (inner ? search(inner) : [])));
    };
    return search(this.parser.parse(source, { shortcodes }));
  }

  /** HTML that is neither highlighted nor sanitised. */
  private plainHtml(tokens: Token[]): string {
    return this.parser.renderer.render(tokens, this.parser.options, {});
  }

  private get parser(): MarkdownIt {
    this.created ??= createParser(this.config);
    return this.created;
  }
}

function hasRawHtml(tokens: readonly Token[]): boolean {
  return tokens.some(({ type, children }) => type.startsWith('html_') || hasRawHtml(children ?? []));
}
