import { removal } from './edits.js';
import type { Plugin } from './plugin.js';

/**
 * This plugin keeps only the content of `<body>`. The text up to and including `<body>` is saved as the note `header`,
 * from the first file that has one.
 */
export const headBody: Plugin = {
  name: 'HEAD_BODY',
  filter(text, { notes }) {
    const start = bodyStart(text);
    if (start > 0 && !notes.has('header')) notes.set('header', text.slice(0, start));
    const length = text.slice(start).search(/<\/body\s*>/i);
    return [removal(0, start), removal(length < 0 ? text.length : start + length, text.length)];
  },
};

/**
 * Returns the offset just past the `<body …>` tag, or 0. The tag's attributes may contain quoted text and template
 * tags.
 */
function bodyStart(text: string): number {
  const open = text.search(/<body(?![\w-])/i);
  if (open < 0) return 0;
  let depth = 0;
  for (const part of text.slice(open).matchAll(/=\s*(?:"[^"]*"|'[^']*')|[<>]/g)) {
    if (part[0] === '<') depth++;
    else if (part[0] === '>' && --depth === 0) return open + part.index + 1;
  }
  return 0;
}
