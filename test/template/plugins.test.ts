import { describe, expect, it } from 'vitest';
import { Html } from '../../src/template/marked-text.js';
import { failure, fill, filled } from './support/fill.js';

const using = (plugins, source, params = { test: 'yes' }) => fill(source, params, { plugins, dieOnBadParams: false });

describe('built-in plugins', () => {
  it.each([
    ['DO_NOTHING', '<TMPL_VAR test>', 'yes'],
    ['SLASH_VAR', '<TMPL_VAR test>, <TMPL_VAR test>a <b>%test%</b>\n</tmpl_var>!', 'yes, yes!'],
    ['SLASH_VAR', '%test% %%test%% 50% or 60%', 'yes yes 50% or 60%'],
    ['DOC', 'a<TMPL_DOC>\n<TMPL_HUH></TMPL_DOC>b<tmpl_doc>x</tmpl_doc>c', 'abc'],
    ['CSTART', 'no<TMPL_CSTART>a</TMPL_CSTART>no<TMPL_CSTART><TMPL_VAR test></TMPL_CSTART>no', 'ayes'],
    ['CSTART', 'all', 'all'],
    ['HEAD_BODY', '<html><BODY a="x>y" <TMPL_VAR test>>in</BODY></html>', 'in'],
    ['HEAD_BODY', '<p>no body</p>', '<p>no body</p>'],
    ['IF_TERN', '%test?a:b% %no?a:b:c% %no?a%|%test?<TMPL_VAR test>% 5% or 6%?', 'a b:c |yes 5% or 6%?'],
    ['TAG_ATTRIBUTE_NORMALIZER', '<TMPL_VAR class="a b" NAME="test" data-x=1><p class="c">', 'yes<p class="c">'],
    ['tag_attribute_normalizer', '<TMPL_VAR no DEFAULT="a id=b" id=c>', 'a id=b'],
  ])('%s: %j', (plugin, source, expected) => {
    expect(using([plugin], source)).toBe(expected);
  });

  it('HEAD_BODY keeps the header', () => {
    expect(filled('<html><body id="b">in</body>', {}, { plugins: 'HEAD_BODY' }).header).toBe('<html><body id="b">');
    expect(filled('in', {}, { plugins: 'HEAD_BODY' }).header).toBe('');
  });

  it('can be added and cleared, and the parameters stay', () => {
    const template = filled('<TMPL_VAR one> %two% %two?y:n%', { one: 1, two: 2 }, { dieOnBadParams: false });
    template.addPlugin('SLASH_VAR');
    template.addPlugin('IF_TERN');
    expect(template.output()).toBe('1 2 y');
    template.clearPlugins();
    expect(template.output()).toBe('1 %two% %two?y:n%');
  });
});

describe("a user's plugin", () => {
  const plugin = {
    name: 'mine',
    filter(text, { notes }) {
      notes.set('length', text.length);
      return text.replaceAll('{{', '<TMPL_VAR ').replaceAll('}}', '>');
    },
    escapes: { shout: (text) => `${text}!` },
    tags: { BOLD: ({ value }) => new Html(`<b>${value}</b>`) },
  };

  it('brings a filter, escapes, tags and notes', () => {
    const template = filled(
      '{{a ESCAPE=SHOUT}}<TMPL_BOLD b>',
      { a: 1, b: 2 },
      { plugins: [plugin], defaultEscape: 'html' },
    );
    expect([template.output(), template.notes.get('length')]).toEqual(['1!<b>2</b>', 31]);
  });

  it('must give its edits in order', () => {
    const edits = [2, 0].map((start) => ({ start, end: start + 1, text: '' }));
    expect(failure(() => using([{ name: 'odd', filter: () => edits }], 'abc')).message).toContain('The plugin odd');
  });
});

describe('a custom tag', () => {
  it('gets its attributes, and is printed like a variable', async () => {
    const tags = { say: async ({ attributes: { name, lang } }) => name && `${lang}<${name}` };
    const template = filled('<TMPL_SAY "No. one" LANG=it> <TMPL_SAY DEFAULT=d>', {}, { tags, defaultEscape: 'html' });
    expect(await template.render()).toBe('it&lt;No. one d');
  });
});
