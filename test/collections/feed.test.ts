import Parser from 'rss-parser';
import { expect, it, onTestFinished, vi } from 'vitest';
import { describeDialects } from '../support/databases.js';
import { put } from '../support/site.js';
import { newsSite } from './news-site.js';

async function read(get, url = '/en/news/feed.xml') {
  const response = await get(url);
  expect(response.headers['content-type']).toBe('application/atom+xml; charset=utf-8');
  return new Parser({ customFields: { item: ['published', 'updated', 'category'] } }).parseString(response.body);
}

describeDialects('a feed', (dialect) => {
  it('has the published items of its language, the newest first', async () => {
    const { get } = await newsSite({ dialect });
    const feed = await read(get);
    expect(feed).toMatchObject({
      title: 'EN/NEWS',
      link: 'https://example.org/en/news',
      feedUrl: 'https://example.org/en/news/feed.xml',
      lastBuildDate: '2024-05-01T12:00:00Z',
    });
    expect(feed.items.map(({ title }) => title)).toEqual(['E', 'D', 'C', 'B', 'A']);
    expect(feed.items[0]).toMatchObject({
      link: 'https://example.org/en/news/post-2',
      published: '2024-05-01T12:00:00Z',
      category: { $: { term: 'Moon' } },
    });
    expect((await read(get, '/de/neues/feed.xml')).items.map(({ title }) => title)).toEqual(['Deutsch']);
  });
});

it('makes the links in a body absolute', async () => {
  const body = '[a](page:3) [b](other?x=1&y=2) [c](#top) <img src="/a.png" srcset="/a.png 1x, b.png 2x">';
  const posts = [{ title: 'A', body, bodyFormat: 'markdown' }];
  const config = { baseUrl: 'https://example.org/docs', markdown: { html: 'trusted' } };
  const { items } = await read((await newsSite({ posts, config })).get, '/docs/en/news/feed.xml');
  expect(items[0].content.match(/https:[^"\s]+/g)).toEqual(
    ['en/about', 'en/news/other?x=1&amp;y=2', 'en/news/post-0#top', 'a.png', 'a.png', 'en/news/b.png'].map(
      (path) => `https://example.org/docs/${path}`,
    ),
  );
});

it("keeps authors' text as text, and a typed time in its zone", async () => {
  const text = `<b> & "x" ]]> 🌙`;
  const date = '2024-05-01 23:30 -0800';
  const posts = [{ title: `${text}\v`, author: text, description: text, body: text, tags: [text], date }];
  const { items } = await read((await newsSite({ posts, config: { charset: 'iso-8859-1' } })).get);
  expect(items[0]).toMatchObject({ title: text, author: text, summary: text, category: { $: { term: text } } });
  expect(items[0].published).toBe('2024-05-01T23:30:00-08:00');
});

it('keeps its ids when a post is renamed, and gives no two the same', async () => {
  const { get, site } = await newsSite();
  const before = (await read(get)).items;
  await put(site, { pages: [{ lang: 'en', internalId: 1002, pageId: 'en/news/renamed', title: 'Renamed' }] });
  const after = (await read(get)).items;
  expect(after[0].link).toBe('https://example.org/en/news/renamed');
  expect(after.map(({ id }) => id)).toEqual(before.map(({ id }) => id));
  expect(new Set(after.map(({ id }) => id)).size).toBe(5);
  // Subscribers hold this id, so no release may change it.
  expect(after[0].id).toBe('urn:uuid:b63b417b-3c5e-580f-9d77-6e6d6fcf0c2c');
});

it('has the newest 20 of a collection that is sorted by something else, without removed fields', async () => {
  const posts = Array.from({ length: 25 }, (_, day) => ({
    title: `t${day + 1}`,
    date: `2024-01-${day + 1}`,
    author: 'X',
  }));
  const { get } = await newsSite({ posts, news: { sort: 'title' }, config: { remove: ['author'] } });
  const { items } = await read(get);
  expect([items.length, items[0].title, items[0].author]).toEqual([20, 't25', undefined]);
});

it("takes a time without an offset to be in the site's time zone", async () => {
  const posts = ['2024-05-01 10:00', '2024-05-01T09:00:00.000Z'].map((date) => ({ title: date, date }));
  const { items } = await read((await newsSite({ posts, config: { timeZone: 'Europe/Oslo' } })).get);
  expect(items.map(({ published }) => published)).toEqual(['2024-05-01T09:00:00Z', '2024-05-01T08:00:00.000Z']);
});

it('gains and loses a scheduled post on time, as do the screens and terms', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2030, 0, 1) });
  onTestFinished(() => vi.useRealTimers());
  const posts = [{ title: 'Soon', tags: ['x'], publishAt: '2030-01-02', unpublishAt: '2030-01-03' }];
  const { get, text, outcome } = await newsSite({ posts });
  const seenOn = async (day) => {
    vi.setSystemTime(Date.UTC(2030, 0, day));
    return [(await read(get)).items.length, await text('/en/news'), await outcome('/en/news/tags/x')];
  };
  expect(await seenOn(1)).toEqual([0, '', '404']);
  expect(await seenOn(2)).toEqual([1, 'Soon;', '200']);
  expect(await seenOn(3)).toEqual([0, '', '404']);
});
