import type { MarkdownIt, StateBlock, StateCore, Token } from 'markdown-it';
import { lineText } from '../syntax/token-text.js';
import { BodyShortcodes } from './body-shortcodes.js';
import { type Placeholder, type Placeholders, TEXT_PLACEHOLDER } from './placeholders.js';

/** Inner text that starts on a line of its own or has a blank line is made of blocks. Any other is a phrase. */
const STARTS_BLOCK = /(?:^|\n)[ \t]*\n/;

/**
 * Parses the shortcodes of a body whose `env.shortcodes` is a `BodyShortcodes`. The Markdown between two tags is parsed
 * as part of the body, so that they share link definitions, footnotes and heading ids. The last rule takes it out again.
 */
export function shortcodes(parser: MarkdownIt): void {
  parser.core.ruler.at('block', (state) => {
    state.tokens = parseBlocks(state, state.src, 0);
  });
  parser.block.ruler.before('lheading', 'shortcode', blockShortcode, { alt: ['paragraph', 'reference', 'blockquote'] });
  parser.core.ruler.push('shortcode_inner', takeOutInner);
  parser.renderer.rules.shortcode = (tokens, at) => `${tokens[at]?.content}\n`;

  const isValid = parser.validateLink.bind(parser);
  parser.validateLink = (url) => isValid(url) && !TEXT_PLACEHOLDER.test(url);
}

export function placeholdersOf({ env }: Pick<StateCore, 'env'>): Placeholders | undefined {
  return env.shortcodes instanceof BodyShortcodes ? env.shortcodes.placeholders : undefined;
}

function parseBlocks(state: StateCore, source: string, depth: number): Token[] {
  const { md, env } = state;
  const replaced = env.shortcodes instanceof BodyShortcodes ? env.shortcodes.replaceTags(md, source, depth) : source;
  const blocks: Token[] = [];
  md.block.parse(replaced, md, env, blocks);
  const placeholders = placeholdersOf(state);
  if (!placeholders || replaced === source) return blocks;

  const tokens: Token[] = [];
  let held: Placeholder[] = [];
  for (const [at, token] of blocks.entries()) {
    tokens.push(token);
    held = held.concat(placeholders.in(token.content));
    if (token.type !== 'inline') {
      // Inner Markdown follows the end of the block that holds its placeholder, which keeps the order of the text.
      for (const placeholder of held.splice(0))
        for (const one of parseInner(state, placeholder, depth)) tokens.push(one);
    } else if (blocks[at - 1]?.type === 'paragraph_open' && holdsOnlyCalls(placeholders, token.content)) {
      hideParagraph(blocks, at - 1);
    }
  }
  return tokens;
}

/** The tokens of a shortcode's inner Markdown, between two marks that tell `takeOutInner` where to put them. */
function parseInner(state: StateCore, placeholder: Placeholder, depth: number): Token[] {
  const source = placeholder.call?.innerSource;
  if (!source) return [];
  const tokens = parseBlocks(state, dedent(source), depth + 1);
  if (tokens[0]?.type === 'paragraph_open' && !STARTS_BLOCK.test(source)) hideParagraph(tokens, 0);
  placeholder.inner = [];
  const open = Object.assign(new state.Token('shortcode_inner_open', '', 1), { children: placeholder.inner });
  return [open, ...tokens, new state.Token('shortcode_inner_close', '', -1)];
}

/** A pair of tags with lines between them is a block of its own, even with text right above or below it. */
function blockShortcode(state: StateBlock, line: number, _end: number, silent: boolean): boolean {
  const placeholders = placeholdersOf(state);
  const word = lineText(state, line);
  if (!STARTS_BLOCK.test(placeholders?.get(word)?.call?.innerSource ?? '')) return false;
  if (silent) return true;
  state.push('shortcode', '', 0).content = word;
  state.line = line + 1;
  return true;
}

function takeOutInner(state: StateCore): void {
  const outer: Token[] = [];
  const targets = [outer];
  for (const token of state.tokens) {
    if (token.type === 'shortcode_inner_open') targets.push(token.children ?? []);
    else if (token.type === 'shortcode_inner_close') targets.pop();
    else targets.at(-1)?.push(token);
  }
  state.tokens = outer;
}

/** Such a paragraph gets no `<p>`, since a shortcode may well print a block. */
function holdsOnlyCalls(placeholders: Placeholders, text: string): boolean {
  const pieces = placeholders.split(text);
  return pieces.length > 1 && pieces.every((piece) => (typeof piece === 'string' ? !piece.trim() : piece.call));
}

function hideParagraph(tokens: readonly Token[], open: number): void {
  for (const token of [tokens[open], tokens[open + 2]]) if (token) token.hidden = true;
}

/** Removes the indentation that all lines after the opening tag's own line share, so that it does not make them code. */
function dedent(text: string): string {
  const [first = '', ...rest] = text.split('\n');
  const indents = rest.map((line) => line.search(/[^ \t]/)).filter((indent) => indent >= 0);
  const shared = indents.reduce((least, indent) => Math.min(least, indent), indents[0] ?? 0);
  return [first.trimStart(), ...rest.map((line) => line.slice(shared))].join('\n');
}
