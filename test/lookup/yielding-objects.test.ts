import { expect, test } from 'vitest';
import { serveSite, tree } from '../support/site.js';

const NAMES = ['toc', 'media', 'format', 'collection'];

test.each([
  ['tmpl', (name) => `<TMPL_IF ${name}>set<TMPL_ELSE>-</TMPL_IF>`],
  ['liquid', (name) => `{% if ${name} %}set{% else %}-{% endif %}`],
  ['ezt', (name) => `[if-any ${name}]set[else]-[end]`],
])(
  'in a .%s template, an optional field with the name of a newer built-in object is still unset',
  async (extension, tested) => {
    const template = `page.${extension}`;
    const files = { [`templates/${template}`]: NAMES.map(tested).join('') };
    const { get } = await serveSite({ rows: tree({ 1: { en: 'en', template } }), files });
    expect((await get('/en')).body).toBe('----');
  },
);
