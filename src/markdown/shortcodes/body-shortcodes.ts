import type { MarkdownIt, Token } from 'markdown-it';
import type { UnrunShortcode } from '../compiled-body.js';
import { findTags, type Tag } from './find-tags.js';
import { type Placeholder, Placeholders } from './placeholders.js';

export const MAX_SHORTCODE_DEPTH = 10;

const CODE_TOKENS = new Set(['fence', 'code_block', 'code_inline']);

/** The shortcodes of the body that is being parsed. */
export class BodyShortcodes {
  readonly placeholders = new Placeholders();

  constructor(private readonly isKnown: (name: string) => boolean) {}

  /** Puts a placeholder in place of each outermost shortcode that is not in code. `depth` is how many are around it. */
  replaceTags(parser: MarkdownIt, source: string, depth: number): string {
    const tags = findTags(source);
    if (tags.length === 0) return source;
    const inCode = tagsInCode(parser, source, tags);
    // Authors indent what stands between two tags, so a tag that looks like indented code may still close a pair.
    const closers = pair(tags.filter((tag) => !inCode.has(tag) || inCode.get(tag) === 'code_block'));

    let [replaced, copied] = ['', 0];
    const shownAsText = new Set<Tag | undefined>();
    for (const tag of tags) {
      if (tag.start < copied) continue;
      replaced += source.slice(copied, tag.start);
      copied = tag.end;
      const text = tag.kind === 'escaped' ? tag.text : source.slice(tag.start, tag.end);
      if (inCode.has(tag)) replaced += text;
      else if (tag.kind === 'escaped' || shownAsText.has(tag)) replaced += this.placeholders.add({ text });
      else {
        const { name, positional, named } = tag;
        const closer = closers.get(tag);
        const why = this.whyNotRun(name, tag.kind === 'closing', depth);
        if (why) {
          shownAsText.add(closer);
          replaced += this.placeholders.add({ text, unrun: { name, why } });
          continue;
        }
        copied = (closer ?? tag).end;
        const call = { name, positional, named, innerSource: closer ? source.slice(tag.end, closer.start) : '' };
        replaced += this.placeholders.add({ text: source.slice(tag.start, copied), call });
      }
    }
    return replaced + source.slice(copied);
  }

  private whyNotRun(name: string, isClosing: boolean, depth: number): UnrunShortcode['why'] | undefined {
    if (!this.isKnown(name)) return 'unknown';
    if (isClosing) return 'never opened';
    return depth < MAX_SHORTCODE_DEPTH ? undefined : 'too deep';
  }
}

/** The tags that are in code, each with the type of its token. Only a trial run of the parser can tell. */
function tagsInCode(parser: MarkdownIt, source: string, tags: readonly Tag[]): Map<Tag, string> {
  const trial = new Placeholders();
  const tagOf = new Map<Placeholder, Tag>();
  const pieces = tags.map((tag, at) => {
    const placeholder = { text: '' };
    tagOf.set(placeholder, tag);
    return source.slice(tags[at - 1]?.end ?? 0, tag.start) + trial.add(placeholder);
  });
  const tokens: Token[] = [];
  parser.block.parse(pieces.join('') + source.slice(tags.at(-1)?.end), parser, {}, tokens);

  const found = new Map<Tag, string>();
  const look = ({ type, content }: Token): void => {
    const held = trial.in(content).flatMap((placeholder) => tagOf.get(placeholder) ?? []);
    if (CODE_TOKENS.has(type)) for (const tag of held) found.set(tag, type);
    if (type !== 'inline' || held.length === 0 || !content.includes('`')) return;
    const children: Token[] = [];
    parser.inline.parse(content, parser, {}, children);
    children.forEach(look);
  };
  tokens.forEach(look);
  return found;
}

/** The closing tag of each opening tag that has one. A closing tag belongs to the nearest open one of its name. */
function pair(tags: readonly Tag[]): Map<Tag, Tag> {
  const closers = new Map<Tag, Tag>();
  const open = new Map<string, Tag[]>();
  for (const tag of tags) {
    if (tag.kind === 'opening') open.get(tag.name)?.push(tag) ?? open.set(tag.name, [tag]);
    const opener = tag.kind === 'closing' && open.get(tag.name)?.pop();
    if (opener) closers.set(opener, tag);
  }
  return closers;
}
