import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diff } from '../../src/editor/forms/diff.js';

const spell = (pieces, ...kinds) => pieces.flatMap(({ kind, text }) => (kinds.includes(kind) ? text : [])).join('');

test('the pieces spell both texts', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'bc', ' ', '\n', '東', '😀', '.', 'é'), maxLength: 40 });
  const spellsBoth = fc.property(text, text, (before, after) => {
    const pieces = diff(before, after);
    expect([spell(pieces, 'same', 'removed'), spell(pieces, 'same', 'added')]).toEqual([before, after]);
  });
  fc.assert(spellsBoth, { seed: 10 });
});

test.each([
  ['one two\nthree four\nfive', 'one 2\nthree four\nfive six', 'two', '2 six'],
  ['東京に行く', '大阪に行く', '東京', '大阪'],
  ['same', 'same', '', ''],
])('only the changed words are marked: %j', (before, after, removed, added) => {
  const pieces = diff(before, after);
  expect([spell(pieces, 'removed'), spell(pieces, 'added')]).toEqual([removed, added]);
});

test('two long texts with nothing in common are replaced whole', () => {
  const lines = (word) => Array.from({ length: 50_000 }, (_, at) => `${word}${at}`).join('\n');
  expect(diff(lines('a'), lines('b')).map(({ kind }) => kind)).toEqual(['removed', 'added']);
});

test('texts with too many words to hold are replaced whole', () => {
  const words = 'a '.repeat(200_000);
  expect(diff(`${words}b`, `${words}c`).map(({ kind }) => kind)).toEqual(['removed', 'added']);
});

test('a comparison that would take minutes is given up', () => {
  const lines = (word) => Array.from({ length: 30_000 }, (_, at) => `${word}${at}`).join('\n');
  expect(diff(lines('a'), lines('b')).map(({ kind }) => kind)).toEqual(['removed', 'added']);
});
