import { describe, expect, test } from 'vitest';
import { editPageText } from '../../../src/seeding/pulling/page-text/edit-page-text.js';

const MARKDOWN = { format: 'markdown', syntax: 'yaml' };

/** In `changes`, `undefined` removes a key. */
function edit(fence, source, changes) {
  const entries = Object.entries(changes);
  const set = new Map(entries.filter(([, value]) => value !== undefined));
  const remove = new Set(entries.filter(([, value]) => value === undefined).map(([key]) => key));
  return editPageText(`${fence}\n${source}\n${fence}\n\nText\n`, { set, remove }, MARKDOWN);
}

describe('YAML', () => {
  test.each([
    ['# top\na:   Old  # why\n\nb: x', { a: '3 new' }, '# top\na:   3 new  # why\n\nb: x'],
    ["a: 'Old'", { a: "It's" }, "a: 'It''s'"],
    ['a: "Old"', { a: 'New' }, 'a: "New"'],
    ['a: Old', { a: 'Tea: green' }, 'a: "Tea: green"'],
    ['a: Old', { a: 'true' }, 'a: "true"'],
    ['a: 1.10\nb: 1.10\nc: true', { a: '1.10', b: '1.20', c: true }, 'a: 1.10\nb: 1.20\nc: true'],
    ['a: # why\nb: x # too', { a: 'x', b: null }, 'a: x # why\nb: # too'],
    ['a: x # why\nb: y', { a: 'one\ntwo' }, 'a: |- # why\n  one\n  two\nb: y'],
    ['a: x\n   # more\nb: y', { a: 'one\ntwo' }, 'a: "one\\ntwo"\n   # more\nb: y'],
    ['a: | # why\n    one\n    two\n\nb: y', { a: 'one\n2\n' }, 'a: | # why\n    one\n    2\n\nb: y'],
    ['a: >-\n  a b\n  c d\n  e f', { a: 'a b c x e f' }, 'a: >-\n  a b\n  c x\n  e f'],
    ['a: a b\n  c d\n  e f', { a: 'a b c x e f' }, 'a: a b\n  c x\n  e f'],
    ['a: &t Old\nb: *t', { a: 'New' }, 'a: &t New\nb: Old'],
    ['a: &t Old\nb: *t', { a: 'New', b: 'New' }, 'a: &t New\nb: *t'],
    ['a: &t [x]\nb: *t', { a: undefined }, 'b:\n  - x'],
    ['# about a\na: x\nb: y\n# end', { a: undefined, c: 1 }, '# about a\nb: y\nc: 1\n# end'],
    ['a: ["x","y"] # why', { a: ['w', 'x', 'z'] }, 'a: ["w","x","z"] # why'],
    ['a: [x, y, z]', { a: ['x'] }, 'a: [x]'],
    ['a: []', { a: ['x', 'y, z'] }, 'a: [x, "y, z"]'],
    ['a: [\n  x, # one\n  w # two\n  ]', { a: ['w', 'z'] }, 'a: [\n  w, # two\n  z\n  ]'],
    ['a:\n- x # one\n# next\n- w', { a: ['v', 'x', 'z', 'w'] }, 'a:\n- v\n- x # one\n- z\n# next\n- w'],
    ['a: # why\n  - x', { a: [] }, 'a: [] # why'],
    ['a:\n  - k: 1\n    m: x\n  - k: 2 # two\n    m: w', { a: [{ k: 2, m: 'z' }] }, 'a:\n  - k: 2 # two\n    m: z'],
    ['a:\n  - k: 1\n    m: x', { a: [{ m: 'x' }, { m: ['z'] }] }, 'a:\n  - m: x\n  - m:\n      - z'],
    ['a: {k: 1, m: 2}', { a: { m: 2, p: null } }, 'a: {m: 2, p: }'],
    ['a: [k: 1, x]', { a: [{ k: 1, m: 2 }, 'x'] }, 'a: [{ k: 1, m: 2 }, x]'],
    ['? a\n? b\n: x', { a: 'v', b: 'w' }, '? b\n: w\na: v'],
    ['# only a comment', { a: 'x' }, '# only a comment\na: x'],
  ])('%j with %j', (source, changes, wanted) => {
    expect(edit('---', source, changes)).toBe(`---\n${wanted}\n---\n\nText\n`);
  });
});

describe('TOML', () => {
  test.each([
    ["a   = 'Old' # why\nb = 1", { a: 'New' }, "a   = 'New' # why\nb = 1"],
    ["a = 'Old'", { a: "It's" }, 'a = "It\'s"'],
    [
      'a = 2024-01-02\nb = 1.10\nc = 1',
      { a: '2025-03-04 10:00:00Z', b: '1.20', c: 'one' },
      'a = 2025-03-04 10:00:00Z\nb = 1.20\nc = "one"',
    ],
    ['a = """\none\ntwo\n"""', { a: 'one\n"2"\n' }, 'a = """\none\n"2"\n"""'],
    ['a = """\none"""', { a: 'one\n+++\n' }, 'a = "one\\n+++\\n"'],
    ['a = 1\nb = 2', { a: null }, 'b = 2'],
    ['a = 1\n\n# about t\n[t]\nk = 1', { b: true }, 'a = 1\nb = true\n\n# about t\n[t]\nk = 1'],
    ['# about t\n[t]\nk = 1', { b: 'x' }, 'b = "x"\n\n# about t\n[t]\nk = 1'],
    ['[t]\n  k = 1 # why\n[u]', { t: { k: 2, m: 'x' } }, '[t]\n  k = 2 # why\n  m = "x"\n[u]'],
    ['t.k = 1\nb = 2', { t: { k: 1, 'm n': 2 } }, 't.k = 1\nt."m n" = 2\nb = 2'],
    ['[t.u]\nk = 1', { t: { u: { k: 1 }, m: 2 } }, '[t]\nm = 2\n\n[t.u]\nk = 1'],
    ['a = 1\n\n[t]\nk = 1\n[t.u]\nm = 1', { t: 'x' }, 'a = 1\nt = "x"'],
    ['t = { k = 1, u.m = 2 }', { t: { k: 1, p: 3 } }, 't = { k = 1, p = 3 }'],
    ["a = [\n  'x', # one\n  'y',\n]", { a: ['x', 'z', 'y'] }, "a = [\n  'x', # one\n  'z',\n  'y',\n]"],
    [
      '[[m]]\nk = 1\n[m.s]\np = 1\n\n[[m]]\nk = 2 # two',
      { m: [{ k: 1, s: { p: 1 } }, { k: 3 }] },
      '[[m]]\nk = 1\n[m.s]\np = 1\n\n[[m]]\nk = 3 # two',
    ],
    [
      'a = 1\n\n[[m]]\nk = 1\n\n[[m]]\nk = 2 # two',
      { m: [{ k: 2 }, { k: 3 }] },
      'a = 1\n\n[[m]]\nk = 2 # two\n\n[[m]]\nk = 3',
    ],
    ['a = 1', { m: [{ k: 1, gone: null }] }, 'a = 1\nm = [\n  { k = 1 },\n]'],
  ])('%j with %j', (source, changes, wanted) => {
    expect(edit('+++', source, changes)).toBe(`+++\n${wanted}\n+++\n\nText\n`);
  });
});

describe('the file as a whole', () => {
  const set = new Map([['title', 'Tea']]);

  test.each([
    ['', { set, body: 'Text' }, {}, '---\ntitle: Tea\n---\nText\n'],
    ['Text\n', { set }, { syntax: 'toml' }, '+++\ntitle = "Tea"\n+++\nText\n'],
    ['Old\n', { body: 'New' }, {}, 'New\n'],
    ['Old\n', { body: '---\nNew' }, {}, '---\n---\n---\nNew\n'],
    [
      '\n--- \n...\n\n\nOld\n\n',
      { set, body: '\nNew $&\n' },
      { syntax: 'toml' },
      '\n--- \ntitle: Tea\n...\n\n\nNew $&\n\n',
    ],
    ['---\na: x\n---', { body: 'New' }, {}, '---\na: x\n---\nNew\n'],
    ['---\na: x\n---\nOld\n---\n', { body: null, remove: new Set(['a']) }, {}, '---\n---\n'],
    ['---\n---\n\n<p>Old</p>\n', { body: '<p>New</p>' }, { format: 'html' }, '---\n---\n<p>New</p>'],
  ])('%j with %o', (text, edits, options, wanted) => {
    expect(editPageText(text, edits, { ...MARKDOWN, ...options })).toBe(wanted);
  });

  test.each(['---\na: x\n', '---\na: [\n---\n', '---\n- x\n---\n', '+++\na = \n+++\n'])('%j is refused', (text) => {
    expect(() => editPageText(text, { set }, MARKDOWN)).toThrow();
  });
});
