import type { MarkdownIt, StateBlock, StateCore, StateInline, Token } from 'markdown-it';
import { readAttributeList } from './attribute-list.js';
import { lineText } from './token-text.js';

/**
 * `{#id .class}` and kramdown's `{: #id .class}`: right after an inline element, at the end of a block or of a fence's
 * first line, or on a line of its own. Anywhere else it stays text.
 */
export function attributes(parser: MarkdownIt): void {
  parser.block.ruler.before('lheading', 'attributes', onOwnLine, { alt: ['paragraph', 'reference', 'blockquote'] });
  parser.inline.ruler.push('attributes', withinLine);
  parser.core.ruler.after('inline', 'attributes', attach);
}

function onOwnLine(state: StateBlock, line: number, _end: number, silent: boolean): boolean {
  const text = lineText(state, line);
  if (readAttributeList(text, 0)?.length !== text.length) return false;
  if (silent) return true;
  // As in kramdown, a list with a blank line above it and none below is meant for the block that follows.
  const precedes = (line === 0 || state.isEmpty(line - 1)) && !state.isEmpty(line + 1);
  Object.assign(state.push('attributes', '', 0), { content: text, info: precedes ? 'next' : 'previous' });
  state.line = line + 1;
  return true;
}

/** The list becomes a `text_special` token, which the parser turns back into text unless `attach` uses it. */
function withinLine(state: StateInline, silent: boolean): boolean {
  const end = state.pos + (readAttributeList(state.src, state.pos)?.length ?? 0);
  if (end === state.pos || end > state.posMax) return false;
  const content = state.src.slice(state.pos, end);
  if (!silent) Object.assign(state.push('text_special', '', 0), { content, info: 'attributes' });
  state.pos = end;
  return true;
}

function attach(state: StateCore): void {
  const open: Token[] = [];
  let previous: Token | undefined;
  let waiting = '';
  state.tokens = state.tokens.filter((token) => {
    if (token.type === 'attributes') {
      if (token.info === 'next' || !previous) waiting = token.content;
      else apply(token.content, previous.hidden ? open.at(-1) : previous);
      return false;
    }
    if (waiting && token.nesting >= 0) apply(waiting, token);
    waiting = '';
    if (token.type === 'fence') attachToFence(token);
    if (token.type === 'inline' && token.content.includes('{')) attachInline(token, open);
    if (token.nesting > 0) open.push(token);
    previous = token.nesting < 0 ? open.pop() : token.nesting === 0 ? token : undefined;
    return true;
  });
}

function attachToFence(fence: Token): void {
  const brace = fence.info.indexOf('{');
  if (brace >= 0 && apply(fence.info.slice(brace), fence)) fence.info = fence.info.slice(0, brace);
}

/** `blocks` are those around the inline token, the innermost last. */
function attachInline(inline: Token, blocks: readonly Token[]): void {
  const children = (inline.children ?? []).filter(({ type, content }) => type !== 'text' || content !== '');
  // A paragraph in a tight list has no tag, so its item takes the attributes.
  const block = blocks.findLast(({ hidden }) => !hidden);
  const open: Token[] = [];
  let element: Token | undefined;
  inline.children = children.filter((token, at) => {
    const before = children[at - 1];
    if (token.info === 'attributes' && element) return !apply(token.content, element);
    if (token.info === 'attributes' && at === children.length - 1 && before?.type === 'text') {
      if (!before.content.endsWith(' ') && block?.type !== 'heading_open') return true;
      before.content = before.content.trimEnd();
      return !apply(token.content, block);
    }
    if (token.nesting > 0) open.push(token);
    const standsAlone = token.type === 'image' || token.type === 'code_inline';
    element = token.nesting < 0 ? open.pop() : standsAlone ? token : undefined;
    return true;
  });
}

/** Says whether there was a list and a token to apply it to. */
function apply(text: string, token: Token | undefined): boolean {
  const list = readAttributeList(text, 0);
  if (!list || !token) return false;
  if (list.id) token.attrSet('id', list.id);
  for (const name of list.classes) token.attrJoin('class', name);
  return true;
}
