import { blocksOf, removal } from './edits.js';
import type { Plugin } from './plugin.js';

/** If a file has `<TMPL_CSTART>…</TMPL_CSTART>` blocks, this plugin keeps only their content. */
export const cstart: Plugin = {
  name: 'CSTART',
  filter(text) {
    const blocks = blocksOf(text, 'cstart');
    const last = blocks.at(-1);
    if (!last) return [];
    const gaps = blocks.map(({ open }, index) => removal(blocks[index - 1]?.close.start ?? 0, open.end));
    return [...gaps, removal(last.close.start, text.length)];
  },
};
