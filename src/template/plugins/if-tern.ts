import type { Edit } from '../source/source.js';
import type { Plugin } from './plugin.js';

// The name starts with a letter, so "100%" and most percent-encoded URLs are left alone.
const TERNARY = /(%([a-z_][-\w./]*)\?)([^%:]*)(:[^%]*)?%/gi;

/** This plugin turns `%name?then:else%` and `%name?then%` into TMPL_IF blocks. */
export const ifTern: Plugin = {
  name: 'IF_TERN',
  filter: (text) => [...text.matchAll(TERNARY)].flatMap(editsOf),
};

function editsOf({ 0: whole, 1: head = '', 2: name, 3: then = '', 4: otherwise, index }: RegExpExecArray): Edit[] {
  const colon = index + head.length + then.length;
  const end = index + whole.length;
  return [
    { start: index, end: index + head.length, text: `<TMPL_IF NAME="${name}">` },
    ...(otherwise === undefined ? [] : [{ start: colon, end: colon + 1, text: '<TMPL_ELSE>' }]),
    { start: end - 1, end, text: '</TMPL_IF>' },
  ];
}
