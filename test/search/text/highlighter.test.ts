import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseQuery } from '../../../src/search/parse-query.js';
import { searchConfig } from '../../../src/search/search-config.js';
import { Highlighter } from '../../../src/search/text/highlighter.js';

function snippet(keywords, text, config = {}) {
  const options = searchConfig.parse({ contextLength: 40, highlightStart: '[', highlightStop: ']', ...config });
  return new Highlighter(parseQuery(keywords).wanted, options).snippet(text);
}

const filler = 'and so on '.repeat(10);

test('marks whole words, phrases and what a prefix begins', () => {
  expect(snippet('cat', 'Cat, concat\n\n cats')).toBe('[Cat], concat cats');
  expect(snippet('cat*', 'Cat, concat cats')).toBe('[Cat], concat [cats]');
  expect(snippet('"a b" b -c', 'b a, b c a')).toBe('[b] [a, b] c a');
});

test('marks nothing when told not to, and escapes all the same', () => {
  expect(snippet('cat', '<cat> & "dog"', { highlight: false })).toBe('&lt;cat&gt; &amp; &quot;dog&quot;');
  expect(snippet('amp lt', '& < amp')).toBe('&amp; &lt; [amp]');
});

test('takes the passage with the most of the query, and cuts between words', () => {
  expect(snippet('cat dog', `cat ${filler}dog meets cat ${filler}`)).toBe('…so on [dog] meets [cat] and so on and so…');
});

test('takes the beginning if only the title matched', () => {
  expect(snippet('cat', filler)).toBe('and so on and so on and so on and so…');
});

test('holds the match, fits the length and cuts no character in two', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', 'word', ' ', '東', '𠮷', '😀', 'ที่', 'e\u0301'),
    maxLength: 80,
    size: 'max',
  });
  const sound = (before, after, contextLength) => {
    const shown = snippet('京都', `${before}京都${after}`, { contextLength });
    expect(shown).toContain('[京都]');
    expect(shown.length - '[]'.length).toBeLessThanOrEqual(contextLength);
    expect(shown).not.toMatch(/\p{Cs}|^…\p{M}|(e|ท|ที)…$/u);
  };
  fc.assert(fc.property(text, text, fc.integer({ min: 10, max: 60 }), sound), { seed: 8, numRuns: 500 });
});
