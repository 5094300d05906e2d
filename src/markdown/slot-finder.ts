import { escapeHtml } from '../template/escapes.js';
import type { Part, ShortcodeSlot, UnrunShortcode } from './compiled-body.js';
import { readFileLink } from './file-link.js';
import { urlsIn } from './html/html-links.js';
import { type HtmlAttribute, htmlTokens, type StartTag } from './html/html-tokens.js';
import { readPageLink } from './page-link.js';
import { type Placeholder, Placeholders } from './shortcodes/placeholders.js';

/** Shortcodes are not run within these elements. */
const CODE = new Set(['code', 'pre', 'script', 'style', 'textarea']);

/** A stretch of the HTML, and what takes its place. */
interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly parts: readonly Part[];
}

/** Cuts one body's HTML into finished pieces and the slots between them. */
export class SlotFinder {
  readonly unrun: UnrunShortcode[] = [];

  constructor(
    private readonly placeholders = new Placeholders(),
    private readonly innerHtml: (placeholder: Placeholder) => string = () => '',
  ) {}

  parts(html: string): Part[] {
    return this.cut(html, this.replacements(html));
  }

  /** Like `parts`, for HTML that is finished but for its relative links to files, as a shortcode's output is. */
  fileParts(html: string): Part[] {
    const isRelativeFile = (part: Part): boolean =>
      typeof part !== 'string' && (part.kind === 'file' || (part.kind === 'image' && !startsAtRoot(part.path)));
    return this.cut(
      html,
      [...this.replacements(html)].filter(({ parts }) => parts.every(isRelativeFile)),
    );
  }

  private cut(html: string, replacements: Iterable<Replacement>): Part[] {
    const parts: Part[] = [];
    let copied = 0;
    const copyUpTo = (end: number): void => {
      // A placeholder that is still here stands in code, a comment or a tag, and is shown as typed.
      parts.push(this.placeholders.replace(html.slice(copied, end), ({ text }) => escapeHtml(text)));
    };
    for (const replacement of replacements) {
      copyUpTo(replacement.start);
      for (const part of replacement.parts) parts.push(part);
      copied = replacement.end;
    }
    copyUpTo(html.length);
    return parts.filter((part) => part !== '');
  }

  private *replacements(html: string): Generator<Replacement> {
    let inCode = 0;
    for (const token of htmlTokens(html)) {
      if (token.kind === 'start') {
        if (CODE.has(token.name)) inCode++;
        for (const attribute of token.attributes) yield* this.inAttribute(html, attribute);
        if (token.name === 'img') yield* imageSlot(token);
      } else if (token.kind === 'end') {
        if (CODE.has(token.name) && inCode > 0) inCode--;
      } else if (token.kind === 'text' && inCode === 0) {
        const pieces = this.placeholders.split(html.slice(token.start, token.end));
        if (pieces.length > 1) yield { ...token, parts: pieces.map((piece) => this.slotOf(piece, escapeHtml)) };
      }
    }
  }

  private inAttribute(html: string, attribute: HtmlAttribute): Replacement[] {
    const { name, value, start, end } = attribute;
    const pieces = this.placeholders.split(value);
    if (pieces.length > 1 || (name === 'href' && readPageLink(value))) {
      const slots = pieces.map((piece) => this.slotOf(piece, (text) => text));
      return [{ start, end, parts: [{ kind: 'attribute', name, value: slots }] }];
    }
    return urlsIn(html, attribute).flatMap(({ url, offset }): Replacement | [] => {
      if (startsAtRoot(url)) return { start: offset, end: offset, parts: [{ kind: 'base' }] };
      const link = readFileLink(url);
      const written = [url, escapeHtml(url)].find((one) => html.startsWith(one, offset));
      if (!link || !written) return [];
      return { start: offset, end: offset + written.length, parts: [{ kind: 'file', link, written }] };
    });
  }

  private slotOf(piece: string | Placeholder, show: (text: string) => string): string | ShortcodeSlot {
    if (typeof piece === 'string') return piece;
    if (piece.unrun) this.unrun.push(piece.unrun);
    if (!piece.call) return show(piece.text);
    return { kind: 'shortcode', ...piece.call, inner: this.parts(this.innerHtml(piece)) };
  }
}

function imageSlot({ attributes }: StartTag): Replacement[] {
  // Of two attributes with one name, a browser takes the first.
  const typed = Object.fromEntries(attributes.toReversed().map(({ name, value }) => [name, value]));
  const link = readFileLink(typed.src ?? '');
  const end = attributes.at(-1)?.end;
  return link && end ? [{ start: end, end, parts: [{ kind: 'image', path: link.path, typed }] }] : [];
}

/** Whether a URL is a path from the root of its own host. */
export function startsAtRoot(url: string): boolean {
  return url.startsWith('/') && !url.startsWith('//');
}
