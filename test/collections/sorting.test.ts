import { afterEach, describe, expect, it, vi } from 'vitest';
import { sortInTurns } from '../../src/content/collections/in-turns.js';
import { Language } from '../../src/content/languages/language.js';
import { Format } from '../../src/objects/format.js';
import { newsSite } from './news-site.js';

async function sorted(values, { lang = 'de', sort = 'field' }) {
  const posts = values.map((field) => ({ lang, field }));
  const { get } = await newsSite({ lang, posts, news: { sort, perPage: 50, under: 2 } });
  return (await get(`/api/collections/news?lang=${lang}`)).json().items.map(({ fields }) => fields.field);
}

describe('a collection sorts', () => {
  it.each([
    ['text in Norwegian', 'no', ['Bodø', 'Voss', 'Ørsta', 'Ås']],
    ['text in German', 'de', ['Äpfel', 'birnen', 'Teil 2', 'Teil 10', null]],
    ['text with a date in it', 'de', ['Anfang', 'März 5 2024', 'Zuletzt']],
    ['numbers', 'de', ['-3', '9.25', '9.5', '25000', '100000']],
    [
      'dates however they were typed',
      'de',
      ['2023-9-30', '1.10.2023', '2. Oktober 2023', 'Nov 3, 2023', '2024/01/02', 'bald'],
    ],
    ["months in the language's own words", 'pl', ['5 stycznia 2024', '4 lutego 2024', '3 marca 2024']],
    ['by the order of day and month that other dates show', 'en-US', ['04/03/2024', '25/03/2024', '03/04/2024']],
    ["by the language's order of day and month", 'en-GB', ['04/03/2024', '03/04/2024']],
    ['by the typed day before the time', 'de', ['2026-03-07T23:30:00-08:00', '2026/3/8']],
    ['times', 'de', ['2024-05-01', '2024-05-01T10:00+02:00', '2024-05-01 9:00', 'May 1, 2024 1:30 pm']],
  ])('%s', async (_what, lang, expected) => {
    expect(await sorted(expected.toReversed(), { lang })).toEqual(expected);
  });

  it('items without a value last in a falling order too', async () => {
    expect(await sorted([null, '2024-01-01', '2025-01-01'], { sort: '-field' })).toEqual([
      '2025-01-01',
      '2024-01-01',
      null,
    ]);
  });

  it('a long list in turns, as one stable sort would', async () => {
    const items = Array.from({ length: 9001 }, (_, index) => ({ index, key: (index * 7919) % 1000 }));
    const compare = (a, b) => a.key - b.key;
    expect(await sortInTurns(items, compare)).toEqual(items.toSorted(compare));
  });
});

describe('format', () => {
  const formatIn = (lang) => new Format({ page: { language: new Language({ lang }) } });
  afterEach(() => vi.unstubAllEnvs());

  it.each([
    ['en', 'Pacific/Pago_Pago', '2024-03-01', 'long', 'March 1, 2024'],
    ['de', 'Pacific/Kiritimati', '2024-03-01T23:30:00-08:00', 'long', '1. März 2024'],
    ['ja', 'UTC', '1 March 2024', 'full', '2024年3月1日金曜日'],
    ['en_GB', 'UTC', '03/04/2024', undefined, '3 Apr 2024'],
    ['de', 'UTC', '1.3.2024', 'iso', '2024-03-01'],
    ['en', 'UTC', '03/04/2024', 'long', '03/04/2024'],
    ['en', 'UTC', 'soon', 'long', 'soon'],
    ['en', 'UTC', null, 'long', ''],
    ['no such tag', 'UTC', '2024-03-01', 'long', 'March 1, 2024'],
  ])('prints a date in %s, on a server in %s: %s', (lang, zone, value, style, expected) => {
    vi.stubEnv('TZ', zone);
    expect(formatIn(lang).date(value, style)).toBe(expected);
  });

  it('names the styles of a date', () => {
    expect(() => formatIn('en').date('2024-03-01', 'longg')).toThrow('Use one of: full, long, medium, short, iso.');
  });

  it.each([
    ['de', '1234.50', undefined, '1.234,50'],
    ['de', 1234.5, 2, '1.234,50'],
    ['en', '12345678901234567890', undefined, '12,345,678,901,234,567,890'],
    ['en', 'free', undefined, 'free'],
    ['en', null, undefined, ''],
  ])('prints a number in %s: %s', (lang, value, decimals, expected) => {
    expect(formatIn(lang).number(value, decimals)).toBe(expected);
  });
});
