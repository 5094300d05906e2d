import type { Edit } from '../source/source.js';
import { removal, spanOf } from './edits.js';
import type { Plugin } from './plugin.js';

const PARTS = /<(?:!--\s*)?(?<slash>\/?)tmpl_var\b[^<>]*>|(?<fence>%%?)(?<name>[a-z_][-\w/.]+)\k<fence>/gi;

/**
 * This plugin drops the placeholder in `<TMPL_VAR x>placeholder</TMPL_VAR>`, and reads `%name%` and `%%name%%` as
 * variables.
 */
export const slashVar: Plugin = {
  name: 'SLASH_VAR',
  filter(text) {
    const edits: Edit[] = [];
    let placeholder: { start: number; editsBefore: number } | undefined;
    for (const part of text.matchAll(PARTS)) {
      const { slash, name } = part.groups ?? {};
      const span = spanOf(part);
      if (name) edits.push({ ...span, text: `<TMPL_VAR NAME="${name}">` });
      else if (!slash) placeholder = { start: span.end, editsBefore: edits.length };
      else if (placeholder) {
        edits.length = placeholder.editsBefore;
        edits.push(removal(placeholder.start, span.end));
        placeholder = undefined;
      }
    }
    return edits;
  },
};
