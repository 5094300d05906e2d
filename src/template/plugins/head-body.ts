import { removal } from './edits.js';
import type { Plugin } from './plugin.js';

/** Keeps what is inside `<body>`. The first header removed, `<body>` included, is the note `header`. */
export const headBody: Plugin = {
  name: 'HEAD_BODY',
  filter(text, { notes }) {
    const start = bodyStart(text);
    if (start > 0 && !notes.has('header')) notes.set('header', text.slice(0, start));
    const length = text.slice(start).search(/<\/body\s*>/i);
    return [removal(0, start), removal(length < 0 ? text.length : start + length, text.length)];
  },
};

/** Just past the `<body …>` tag, or 0. Its attributes may hold quoted text and template tags. */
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
