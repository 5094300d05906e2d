import { put, serveSite, tree } from '../support/site.js';

export const NEWS = { under: 'en/news', perPage: 2, groupBy: ['tags'] };

export const LIST = `<TMPL_LOOP NAME="collection.news.items('title')"><TMPL_VAR this.title>;</TMPL_LOOP>`;

/** The rows of posts under the section. A post's keys are columns of `pages`, but for `tags`, `lang` and `at`. */
export function postRows(posts) {
  const rows = { structure: [], pages: [], loops: [] };
  for (const [index, { tags = [], lang = 'en', at = '1', ...columns }] of posts.entries()) {
    const internalId = 1000 + index;
    const pageId = `${lang}/news/post-${index}`;
    rows.structure.push({
      internalId,
      lineage: at,
      rank: index,
      template: 'post.tmpl',
      priority: 0.5,
      lastmod: '2020-01-01',
    });
    rows.pages.push({ lang, internalId, pageId, ...columns });
    for (const [rank, value] of tags.entries()) {
      rows.loops.push({ lang, internalId, loopName: 'tags', lineage: '', rank, param: 'value', value });
    }
  }
  return rows;
}

/** In falling order of their dates, they are E, D, C, B and A. */
export const POSTS = [
  { title: 'C', date: '2024-03-01', tags: ['Moon', 'Sun'] },
  { title: 'A', date: '2024-01-01', tags: ['moon'] },
  { title: 'E', date: '2024-05-01', tags: ['Moon'] },
  { title: 'B', date: '2024-02-01', at: '1,0' },
  { title: 'D', date: '2024-04-01' },
  { title: 'Draft', date: '2024-06-01', tags: ['Secret'], draft: 1 },
  { title: 'Deutsch', date: '2024-06-01', tags: ['Mond'], lang: 'de' },
];

/** Serves a site with a home page, a section in English, German and `lang`, and these posts. */
export async function newsSite({ posts = POSTS, news = {}, list = LIST, post = '', lang = 'de', ...options } = {}) {
  const rows = tree({
    1: { rank: 0, en: 'en', de: 'de' },
    2: { rank: 1, template: 'list.tmpl', en: 'en/news', [lang]: `${lang}/news`, de: 'de/neues' },
    3: { rank: 10, en: 'en/about' },
    4: { at: '10', rank: 0, en: 'en/about/team' },
    404: { template: '404.tmpl', priority: null, en: 'en/404' },
  });
  const served = await serveSite({
    ...options,
    rows,
    files: { 'templates/list.tmpl': list, 'templates/post.tmpl': post, ...options.files },
    config: { collections: { news: { ...NEWS, ...news } }, engines: { '.texthon': 'texthon' }, ...options.config },
  });
  await put(served.site, postRows(posts));
  const text = async (url) => (await served.get(url)).body;
  /** The status, and where it redirects to. */
  const outcome = async (url) => {
    const { statusCode, headers } = await served.get(url);
    return [statusCode, headers.location && decodeURI(headers.location)].filter(Boolean).join(' ');
  };
  return { ...served, text, outcome };
}
