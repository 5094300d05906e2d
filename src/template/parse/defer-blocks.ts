import type { Token } from './tokenize.js';

const BLOCKS = ['loop', 'if', 'unless'];

/**
 * With `recursiveTemplates`, a tag that contains a tag, as in `<TMPL_LOOP <TMPL_VAR which>>`, is left as text for the
 * next pass. If that tag opens a block, the whole block is left as text.
 */
export function deferBlocks(tokens: readonly Token[]): Token[] {
  let depth = 0;
  let inOpeningTag = false;
  return tokens.map((token): Token => {
    const asText: Token = { kind: 'text', offset: token.offset, text: token.text };
    if (token.kind === 'text') {
      inOpeningTag &&= !token.text.includes('>');
      return token;
    }
    const block = BLOCKS.includes(token.keyword);
    if (token.kind === 'broken') {
      if (token.text.endsWith('>') && depth === 0) return token;
      inOpeningTag ||= block && depth === 0;
      if (block) depth++;
      return asText;
    }
    if (depth === 0 || inOpeningTag) return token;
    if (block) depth += token.closing ? -1 : 1;
    return asText;
  });
}
