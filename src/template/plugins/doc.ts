import { blocksOf, removal } from './edits.js';
import type { Plugin } from './plugin.js';

/** `<TMPL_DOC>…</TMPL_DOC>` is a comment. */
export const doc: Plugin = {
  name: 'DOC',
  filter: (text) => blocksOf(text, 'doc').map(({ open, close }) => removal(open.start, close.end)),
};
