import { describe, expect, test } from 'vitest';
import { MOST_WEIGHED } from '../../src/search/engines/search-engine.js';
import { updateSearchIndex } from '../../src/search/indexing/update-search-index.js';
import { describeDialects } from '../support/databases.js';
import { numbered, siteWith } from './support.js';

describeDialects('search', (dialect) => {
  test('finds words however they are accented, and marks them as written', async () => {
    const cases = [
      ['renee', 'Ask Renée today', 'Renée'],
      ['ZOË', 'With Zoe\u0308 here', 'Zoe\u0308'],
      ['strasse', 'Die Straße ist lang', 'Straße'],
      ['lodz', 'Miasto Łódź', 'Łódź'],
      ['istanbul', 'İSTANBUL’da', 'İSTANBUL'],
      ['οδος', 'Η ΟΔΌΣ μας', 'ΟΔΌΣ'],
      ['елка', 'Наша Ёлка', 'Ёлка'],
      ['احمد', 'قال أَحْمَد لنا', 'أَحْمَد'],
      ['शिक्षा', 'यह शिक्षा है', 'शिक्षा'],
      ['dampfschiff', 'Ein Dampf\u00adschiff', 'Dampf\u00adschiff'],
      ['用户', '请输入用户名和密码', '用户'],
      ['東京', '私は東京タワーに行きました', '東京'],
      ['ガイド', '旅のｶﾞｲﾄﾞです', 'ｶﾞｲﾄﾞ'],
      ['กรุงเทพ', 'ฉันอยู่ที่กรุงเทพมหานคร', 'กรุงเทพ'],
      ['서울', '나는 서울에서 산다', '서울'],
      ['iphone', '新しいiPhoneを買う', 'iPhone'],
      ['𠮷', 'あの𠮷野家', '𠮷'],
    ];
    const { result } = await siteWith(Object.fromEntries(cases.map(([, body], at) => [`en/p${at}`, body])), {
      dialect,
    });
    for (const [at, [keywords, body, written]] of cases.entries()) {
      const snippet = body.replace(written, `<strong>${written}</strong>`);
      expect(await result(keywords), keywords).toMatchObject({ total: 1, hits: [{ pageId: `en/p${at}`, snippet }] });
    }
  });

  test('splits an unspaced query into words, and keeps the characters of each together', async () => {
    const { found } = await siteWith({ 'ja/a': '天気が良い日の東京', 'ja/b': '京の東の天気' }, { dialect });
    expect(await found('東京の天気')).toEqual(['ja/a']);
    expect(await found('"東京の天気"')).toEqual([]);
    expect(await found('天気 -東京')).toEqual(['ja/b']);
  });

  test('finds short words, stop words, numbers and very long words', async () => {
    const long = 'x'.repeat(120);
    const { found } = await siteWith({ 'en/a': `To be a 7 or the ${long}a`, 'en/b': `Near and ${long}b` }, { dialect });
    for (const word of ['to', 'a', '7', 'the', 'OR', `${long}a`]) expect(await found(word), word).toEqual(['en/a']);
    expect(await found('NEAR( AND')).toEqual(['en/b']);
  });

  test('wants all words, and knows phrases, exclusions and prefixes', async () => {
    const pages = { 'en/a': 'red apple pie', 'en/b': 'apple, red', 'en/c': { title: 'Red', body: 'application' } };
    const { found } = await siteWith(pages, { dialect });
    const expected = {
      'red apple': 'ab',
      'red pear': '',
      '"red apple"': 'a',
      '„apple red“': 'b',
      'red-apple': 'a',
      'red -pie': 'bc',
      'red -"apple pie"': 'bc',
      'red -"pie apple"': 'abc',
      'red -appli*': 'ab',
      'appl*': 'abc',
      'apple app*': 'ab',
      appl: '',
      '"red app"*': 'a',
      '"red application"': '',
      '-pie': '',
    };
    for (const [keywords, letters] of Object.entries(expected)) {
      expect((await found(keywords)).sort(), keywords).toEqual([...letters].map((letter) => `en/${letter}`));
    }
  });

  test('finds a phrase at the end of a long text', async () => {
    const { result } = await siteWith({ 'en/a': `${'the cat sat. '.repeat(8000)}So the end came.` }, { dialect });
    expect((await result('"the end"')).hits[0].snippet).toMatch(/^….* So <strong>the end<\/strong> came\.$/);
  });

  test('ranks the whole query in a title first, then part of it, then by how often a word is used', async () => {
    const pages = {
      'en/once': 'green tea and some other words here',
      'en/often': 'green tea green tea green tea here',
      'en/part': { title: 'Tea', body: 'It is green, like so many things that grow in a garden' },
      'en/whole': { title: 'Tea that is green', body: 'Nothing about it, in a great many words of no use to anyone' },
      'en/other': 'coffee',
    };
    const { found } = await siteWith(pages, { dialect, config: { search: { perPage: 3 } } });
    expect(await found('green tea')).toEqual(['en/whole', 'en/part', 'en/often']);
    expect(await found('green tea', { page: 2 })).toEqual(['en/once']);
    expect(await found('green tea', { page: 1e30 })).toEqual([]);
  });

  test('pages through more matches than it weighs, titles first and each once', async () => {
    const count = MOST_WEIGHED + 50;
    const pages = numbered(count, (n) => ({ internalId: 1000 + n, title: n === 777 ? 'Common' : 'X', body: 'common' }));
    const { site, result, found } = await siteWith(pages, { dialect, config: { search: { perPage: 100 } } });
    await updateSearchIndex(site);
    const all = [];
    for (let page = 1; page <= 21; page++) all.push(...(await found('common', { page })));
    expect((await result('common')).total).toBe(count);
    expect(all[0]).toBe('en/p777');
    expect(all.sort()).toEqual(Object.keys(pages).sort());
  });

  test('indexes no markup and no link target', async () => {
    const pages = {
      'en/md': { bodyFormat: 'markdown', body: '# Head\n\n[visible](https://secret.example/target) un**believ**able' },
      'en/html': { bodyFormat: 'html', body: '<div class="secret">visible</div><p>caf&eacute;<script>target</script>' },
    };
    const { found, result } = await siteWith(pages, { dialect });
    for (const word of ['secret', 'target', 'div', 'eacute', 'https']) expect(await found(word), word).toEqual([]);
    expect((await result('unbelievable')).hits[0].snippet).toBe('Head visible <strong>unbelievable</strong>');
    expect((await result('cafe')).hits[0].snippet).toBe('visible <strong>café</strong>');
  });

  test('keeps to one language when asked, and never shows drafts or not-found pages', async () => {
    const pages = {
      'en/a': 'hotel',
      'pt-BR/b': 'hotel',
      'en/draft': { body: 'hotel', draft: 1 },
      'en/404': { body: 'hotel', internalId: 404 },
    };
    const { result } = await siteWith(pages, { dialect });
    expect((await result('hotel')).total).toBe(2);
    expect(await result('hotel', { lang: 'pt-br' })).toMatchObject({ total: 1, hits: [{ pageId: 'pt-BR/b' }] });
    expect(await result('hotel', { lang: 'en-US' })).toMatchObject({ total: 1, hits: [{ pageId: 'en/a' }] });
  });

  const shop = {
    'en/shop': { body: 'item', category: 'a' },
    'en/shop/inner': { body: 'item', category: 'b' },
    'en/shopping': { body: 'item sale', category: 'c' },
  };

  test('filters by extra properties', async () => {
    const search = { extraProperties: ['category', 'absent'] };
    const { result, found } = await siteWith(shop, { dialect, config: { search } });
    expect(await result('item', { filters: { category: 'b' } })).toMatchObject({ total: 1 });
    expect((await found('item', { filters: { category: ['a', 'c'] } })).sort()).toEqual(['en/shop', 'en/shopping']);
    expect(await found('item', { filters: { category: "a' or 1=1" } })).toEqual([]);
    expect(await found('item', { filters: { absent: 'x' } })).toEqual([]);
  });

  test('lets the site narrow a search', async () => {
    let verdict: unknown;
    const search = { extraProperties: ['category'], narrow: async () => verdict };
    const { found } = await siteWith(shop, { dialect, config: { search } });
    const narrowed = async (answer, options = {}) => {
      verdict = answer;
      return (await found('item', options)).sort();
    };
    expect(await narrowed(undefined)).toHaveLength(3);
    expect(await narrowed({ under: ['/'] })).toHaveLength(3);
    expect(await narrowed({ under: [] })).toEqual([]);
    expect(await narrowed({ under: ['/en/shop/'] })).toEqual(['en/shop', 'en/shop/inner']);
    expect(await narrowed({ notUnder: ['en/shop'] })).toEqual(['en/shopping']);
    expect(await narrowed({ keywords: 'item sale' })).toEqual(['en/shopping']);
    expect(await narrowed({ filters: { category: 'a' } })).toEqual(['en/shop']);
    expect(await narrowed({ filters: { category: 'a' } }, { filters: { category: 'b' } })).toEqual([]);
  });
});

describe('a search that is refused', () => {
  test.each([
    ['x'.repeat(257), {}, /at most 256 characters/],
    ['x '.repeat(33), {}, /at most 32 words/],
    [undefined, {}, /must be a string/],
    ['x', { page: 0 }, /whole number/],
    ['x', { lang: 'fr' }, /no such language. It has: en/],
    ['x', { filters: { secret: 1 } }, /"secret", add it to search.extraProperties/],
    ['x', { filters: { tag: Array(101).fill('a') } }, /at most 100 values/],
    ['no', {}, /not allowed/],
    ['why', {}, /Log in first/],
  ])('says why: %#', async (keywords, options, message) => {
    const narrow = (asked) => ({ no: false, why: 'Log in first.' })[asked.keywords];
    const { result } = await siteWith({ 'en/a': 'x' }, { config: { search: { extraProperties: ['tag'], narrow } } });
    await expect(result(keywords, options)).rejects.toMatchObject({
      code: 'SEARCH_REFUSED',
      message: expect.stringMatching(message),
    });
  });

  test('is not one at the limits', async () => {
    const { found } = await siteWith({ 'en/a': 'x' });
    expect(await found('x '.repeat(32))).toEqual(['en/a']);
    expect(await found(`x${'😀'.repeat(255)}`)).toEqual(['en/a']);
  });

  test('includes one that the site narrowed with a misspelt key', async () => {
    const { result } = await siteWith(
      { 'en/a': 'x' },
      { config: { search: { narrow: () => ({ notunder: ['en'] }) } } },
    );
    await expect(result('x')).rejects.toThrow(/search.narrow.*nearest valid key is "notUnder"/);
  });
});
