import { blocksOf, removal } from './edits.js';
import type { Plugin } from './plugin.js';

/** This plugin removes `<TMPL_DOC>…</TMPL_DOC>` blocks, which are comments. */
export const doc: Plugin = {
  name: 'DOC',
  filter: (text) => blocksOf(text, 'doc').map(({ open, close }) => removal(open.start, close.end)),
};
