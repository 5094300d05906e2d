import type { MarkdownIt, StateCore, Token } from 'markdown-it';
import type { Heading } from '../compiled-body.js';
import { libraries } from '../libraries.js';
import { placeholdersOf } from '../shortcodes/shortcodes.js';
import { tokenText } from './token-text.js';

/** Gives each heading the id that GitHub would, and adds the headings to the list `env.headings`. */
export function headings(parser: MarkdownIt): void {
  // Ids are made before the typographer runs, so that turning it on breaks no link.
  parser.core.ruler.before('replacements', 'heading_ids', assignIds);
  parser.core.ruler.after('text_join', 'heading_list', (state) => {
    const listed = state.env.headings;
    if (!Array.isArray(listed)) return;
    for (const { open, text } of headingsIn(state)) {
      listed.push({ text, id: String(open.attrGet('id')), level: Number(open.tag.slice(1)) } satisfies Heading);
    }
  });
}

function assignIds(state: StateCore): void {
  if (!state.env.headings) return;
  const slugger = new (libraries.slugger().default)();
  const stated = new Set(state.tokens.map((token) => token.attrGet('id')));
  for (const { open, text } of headingsIn(state)) {
    while (!open.attrGet('id')) {
      const id = slugger.slug(libraries.slugger().slug(text) || 'heading');
      if (!stated.has(id)) open.attrSet('id', id);
    }
  }
}

/** A shortcode adds nothing to a heading's text, since its output is not known yet. */
function headingsIn(state: StateCore): { open: Token; text: string }[] {
  return state.tokens.flatMap((open, at) => {
    if (open.type !== 'heading_open') return [];
    const text = tokenText(state.tokens[at + 1]?.children ?? []);
    const shown = placeholdersOf(state)?.replace(text, (placeholder) => (placeholder.call ? '' : placeholder.text));
    return { open, text: (shown ?? text).trim() };
  });
}
