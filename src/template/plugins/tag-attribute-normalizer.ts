import { replacements } from './edits.js';
import type { Plugin } from './plugin.js';

const TAG = /<(?:!--\s*)?\/?tmpl_(?:var|loop|if|elsif|else|unless|include|require)\b[^<>]*>/gi;
const PARTS = /"[^"]*"|'[^']*'|\s([\w:-]+)\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]*)/g;
const TEMPLATE_ATTRIBUTE = /^(?:name|escape|default)$/i;

/** This plugin drops the HTML attributes, such as `class`, that a visual editor adds to template tags. */
export const tagAttributeNormalizer: Plugin = {
  name: 'TAG_ATTRIBUTE_NORMALIZER',
  filter: (text) =>
    replacements(text, TAG, ([tag]) =>
      tag.replace(PARTS, (part, key?: string) => (!key || TEMPLATE_ATTRIBUTE.test(key) ? part : ' ')),
    ),
};
