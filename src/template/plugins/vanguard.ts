import { replacements } from './edits.js';
import type { TemplatePlugin } from './plugin.js';

/** `vanguardCompatibilityMode`: `%name%` is a variable. */
export const vanguard: TemplatePlugin = {
  name: 'vanguardCompatibilityMode',
  filter: (text) => replacements(text, /%([-\w/.+]+)%/g, ([, name]) => `<TMPL_VAR NAME="${name}">`),
};
