import { replacements } from './edits.js';
import type { Plugin } from './plugin.js';

/** This plugin implements `vanguardCompatibilityMode`, in which `%name%` is a variable. */
export const vanguard: Plugin = {
  name: 'vanguardCompatibilityMode',
  filter: (text) => replacements(text, /%([-\w/.+]+)%/g, ([, name]) => `<TMPL_VAR NAME="${name}">`),
};
