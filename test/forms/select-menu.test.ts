import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { menu, options, popupMenu } from '../../src/forms/index.js';
import { Html, RequestText } from '../../src/template/marked-text.js';
import { Template } from '../../src/template/template.js';

const lines = (html) => String(html).trimEnd().split('\n');

describe('menu', () => {
  test('has a name, labels, a default, and attributes in their own case', () => {
    const html = menu({
      name: 'size',
      id: 'pick',
      onChange: 'go("now")',
      values: [1, 2],
      labels: { 1: 'One' },
      default: '2',
      attributes: { 2: { class: 'big' } },
    });
    expect(html.text).toBe(
      '<select name="size" id="pick" onChange="go(&quot;now&quot;)">\n<option value="1">One</option>\n' +
        '<option selected="selected" class="big" value="2">2</option>\n</select>\n',
    );
  });

  test('works without any options', () => {
    expect(popupMenu().text).toBe('<select name="">\n</select>\n');
  });

  test('is not escaped again by a template', () => {
    const template = new Template({ source: '<TMPL_VAR m>', defaultEscape: 'html' });
    template.param({ m: options({ values: 'a&b' }) });
    expect(template.output()).toBe('<option value="a&amp;b">a&amp;b</option>\n');
  });

  test('writes a boolean attribute only when it is on', () => {
    const spec = { multiple: true, required: 1, disabled: 0, size: 0, title: null, lang: false, 'aria-invalid': false };
    expect(lines(menu(spec))[0]).toBe(
      '<select name="" multiple="multiple" required="required" size="0" aria-invalid="false">',
    );
  });

  test('keeps any text inside its attribute or element', () => {
    const unmarked = (text) => {
      const spec = { name: text, title: text, values: [{ label: text, values: [text] }], labels: { [text]: text } };
      return menu(spec).text.replace(/[^<>"]/g, '');
    };
    const hostile = fc.string({ unit: fc.constantFrom(...'<>"\'&a /=') });
    fc.assert(
      fc.property(hostile, (text) => unmarked(text) === unmarked('x')),
      { seed: 9 },
    );
  });
});

describe('options', () => {
  test('takes the aliases and many defaults, and ignores the name', () => {
    expect(lines(options({ name: 'n', value: new Set([0, 1, 2]), defaults: [0, new RequestText('2')] }))).toEqual([
      '<option selected="selected" value="0">0</option>',
      '<option value="1">1</option>',
      '<option selected="selected" value="2">2</option>',
    ]);
  });

  test('selects nothing for a default that is not on the menu', () => {
    for (const odd of [undefined, null, { a: 1 }, 'z', [[]]]) {
      expect(options({ values: ['', 'a'], default: odd }).text).not.toContain('selected');
    }
  });

  test('finds labels in the item or a Map, and never in a prototype', () => {
    expect(
      lines(options({ values: [{ value: 1, label: new Html('&frac12;') }, 2], labels: new Map([[2, '<']]) })),
    ).toEqual(['<option value="1">&frac12;</option>', '<option value="2">&lt;</option>']);
    expect(options({ values: ['constructor'], labels: {} }).text).toContain('>constructor<');
  });

  test('groups options', () => {
    const north = { label: 'North', disabled: true, values: ['no', 'se'], labels: { no: 'Norge' } };
    expect(lines(options({ values: ['', north], labels: { no: 'Norway', se: 'Sweden' }, default: 'se' }))).toEqual([
      '<option value=""></option>',
      '<optgroup label="North" disabled="disabled">',
      '<option value="no">Norge</option>',
      '<option selected="selected" value="se">Sweden</option>',
      '</optgroup>',
    ]);
  });
});

test.each([
  [{ 'a b': 1 }, '"a b" cannot be an attribute\'s name'],
  [{ '-name': 'x' }, '"-name" cannot be'],
  [{ values: ['a'], attributes: { a: { '"><b': 1 } } }, 'cannot be an attribute'],
  [{ values: [null] }, 'value must be text or a number, not null'],
  [{ style: { color: 'red' } }, 'The attribute "style" must be text'],
  [{ values: [{ values: ['a'] }] }, '"label" of a group'],
  [{ values: [{ label: 'a', values: [{ label: 'b', values: [] }] }] }, 'does not allow a group within a group'],
  ['size', 'described by an object'],
])('refuses %j', (spec, message) => {
  expect(() => menu(spec)).toThrow(
    expect.objectContaining({ code: 'FORM_INVALID', message: expect.stringContaining(message) }),
  );
});
