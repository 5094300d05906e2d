import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WordFolder } from '../../../src/search/text/word-folder.js';

const folder = new WordFolder();

test.each([
  ['', []],
  ["L'Hôtel—c++ snake_case", ['l', 'hotel', 'c', 'snake', 'case']],
  ['STRAẞE Æsir Œuvre Đà Søren', ['strasse', 'aesir', 'oeuvre', 'da', 'soren']],
  ['ＡＢＣ１ ﬁne 𝐁𝐨𝐥𝐝', ['abc1', 'fine', 'bold']],
  ['Acme™ a\u200bb 👩‍💻 ❤️', ['acme', 'a', 'b']],
  ['שָׁלוֹם كِتـَاب', ['שלום', 'كتاب']],
  ['कि का', ['कि', 'का']],
  ['a東京b', ['a', '東', '京', 'b']],
  ['ที่นี่', ['ที่', 'นี่']],
  ['かが', ['か', 'か\u3099']],
  ['\ud835 𝐁', ['b']],
])('%j has the words %j', (text, words) => {
  expect(folder.words(text)).toEqual(words);
});

test('folds a text alike however its accents are composed, and whatever it has folded before', () => {
  const alike = (text) => {
    const origins = [];
    const folded = folder.fold(text, origins);
    expect(folded).toMatch(/^ ([\p{L}\p{N}\p{M}]+ )*$/u);
    expect(origins[folded.length - 1]).toBeLessThanOrEqual(text.length);
    expect(new WordFolder().fold(text.normalize('NFD'))).toBe(folded);
  };
  const unit = fc.oneof(fc.string({ unit: 'grapheme', maxLength: 1 }), fc.constantFrom(...' aéǖがパ한ำ'));
  fc.assert(fc.property(fc.string({ unit }), alike), { seed: 8, numRuns: 500 });
});

test('has room for a text that grows as it folds', () => {
  expect(folder.words('ﷺ '.repeat(2000))).toHaveLength(8000);
});
