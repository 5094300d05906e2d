import { expect, test } from 'vitest';
import { languageTagAdvice } from '../../src/content/languages/language-tag-advice.js';

test.each(
  Object.entries({
    jp: 'ja',
    JP_jp: 'ja-JP',
    gr: 'el',
    cn: 'zh',
    cz: 'cs',
    dk: 'da',
    ua: 'uk',
    'en-UK': 'en-GB',
    en_uk: 'en-GB',
    'en-EN': 'en',
  }),
)('%s should be %s', (tag, right) => {
  expect(languageTagAdvice(tag)).toContain(`Use "${right}" for `);
});

test('says what is wrong', () => {
  expect(languageTagAdvice('jp')).toBe(
    'Browsers and search engines will not understand the language "jp": "jp" is the code of a country (Japan). Use "ja" for Japanese.',
  );
  expect(languageTagAdvice('sp')).toContain('no language has the code "sp"');
  expect(languageTagAdvice('en-a b')).toContain('does not have the form');
});

test.each('en uk se no tl pt_BR zh-cn zh-Hant-TW sr-Latn es-419 de-CH-1996 fil tok cmn x-pirate'.split(' '))(
  '%s is right',
  (tag) => {
    expect(languageTagAdvice(tag)).toBeUndefined();
  },
);
