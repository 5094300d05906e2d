import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { scanToml, tomlValues } from '../../src/seeding/files/pages/toml-spans.js';

const TEXT = `# a = "comment"
version = 1.10 # typed
"a.b" . 'c' = "x # \\" y"
date = 1979-05-27 07:32:00Z
poem = """
[one] \\""" two"""""
tags = [ 'a', # ]
  [true], { k.l = '''it's''' }, ]
[[menu]]
[[menu]]
name = ""
[[ menu.sub ]]
[menu.sub.extra]
n = 0x1F`;

test('gives each value its path, its line and its text as typed', () => {
  expect(() => parse(TEXT)).not.toThrow();
  const values = tomlValues(scanToml(TEXT));
  expect(values.map(({ path, line, kind, start, end }) => [path, line, kind, TEXT.slice(start, end)])).toEqual([
    [['version'], 2, 'bare', '1.10'],
    [['a.b', 'c'], 3, 'string', '"x # \\" y"'],
    [['date'], 4, 'bare', '1979-05-27 07:32:00Z'],
    [['poem'], 5, 'string', '"""\n[one] \\""" two"""""'],
    [['tags'], 7, 'array', "[ 'a', # ]\n  [true], { k.l = '''it's''' }, ]"],
    [['tags', 0], 7, 'string', "'a'"],
    [['tags', 1], 8, 'array', '[true]'],
    [['tags', 1, 0], 8, 'bare', 'true'],
    [['tags', 2], 8, 'inline-table', "{ k.l = '''it's''' }"],
    [['tags', 2, 'k', 'l'], 8, 'string', "'''it's'''"],
    [['menu', 1, 'name'], 11, 'string', '""'],
    [['menu', 1, 'sub', 0, 'extra', 'n'], 14, 'bare', '0x1F'],
  ]);
});

test('gives each header its path and line', () => {
  expect(scanToml(TEXT).map(({ path, line, start, end }) => [path, line, TEXT.slice(start, end)])).toEqual([
    [[], 1, ''],
    [['menu', 0], 9, '[[menu]]'],
    [['menu', 1], 10, '[[menu]]'],
    [['menu', 1, 'sub', 0], 12, '[[ menu.sub ]]'],
    [['menu', 1, 'sub', 0, 'extra'], 13, '[menu.sub.extra]'],
  ]);
});

test.each(['a = [1', 'a = "b', '= 1', 'a = {'])('throws, and does not hang, on the invalid %j', (text) => {
  expect(() => scanToml(text)).toThrow('not valid TOML at line 1');
});
