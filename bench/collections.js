import { median } from './load.js';
import { number, report, under } from './report.js';
import { pagelookup, seed } from './servers.js';
import { pageIdAt, writeFile } from './workload.js';

const [FEW, MANY] = [50, 50_000];
const TAGS = 20;
const [WARM_UPS, REQUESTS] = [200, 1000];
/** A server counts as started when this page says "Page". It shows no posts, so that the first screen can be timed. */
const HOME = pageIdAt(0);
const CONFIG = { search: false, collections: { news: { under: 'en/news', groupBy: ['tags'] } } };

const links = (call, text) => `<TMPL_LOOP NAME="${call}"><a href="<TMPL_VAR this.url>">${text}</a></TMPL_LOOP>`;
const TEMPLATE = `<TMPL_LOOP NAME="collection.news.items('title', 'date')">
<article><a href="<TMPL_VAR this.url>"><TMPL_VAR this.title></a> <TMPL_VAR NAME="format.date(this.date, 'long')">
${links("this.termsOf('tags')", '<TMPL_VAR this.name>')}</article></TMPL_LOOP>
${links("collection.news.terms('tags')", '<TMPL_VAR this.name> <TMPL_VAR this.count>')}
${links('collection.news.pager.pages', '<TMPL_VAR this.number>')}`;

export async function collections(sites) {
  const [small, large] = [await serveNews(sites, FEW), await serveNews(sites, MANY)];
  await large.longestPause();
  const listing = `${number(await timeOf(large, 'en/news'))} ms`;
  const pause = under(await large.longestPause(), 100, 'ms');
  report(`first screen of ${number(MANY)} posts after a change, and its longest pause`, listing, pause);

  const screens = [
    { server: small, path: 'en/news', times: [] },
    { server: large, path: 'en/news', times: [], name: 'first' },
    { server: large, path: 'en/news/page/500', times: [], name: '500th' },
  ];
  for (let round = 0; round < WARM_UPS + REQUESTS; round++) {
    for (const { server, path, times } of screens) times.push(await timeOf(server, path));
  }
  const [base, ...others] = screens.map(({ name, times }) => ({ name, ms: median(times.slice(WARM_UPS)) }));
  for (const { name, ms } of others) {
    const measured = `${number(ms, 2)} ms, against ${number(base.ms, 2)} ms for the first of ${FEW}`;
    report(`${name} screen of ${number(MANY)} posts, \`cache: false\``, measured, under(ms / base.ms, 2, '×', 2));
  }
}

async function timeOf(server, path) {
  const began = performance.now();
  const html = await server.text(path);
  const ms = performance.now() - began;
  if (html.split('<article>').length !== 11) throw new Error(`/${path} does not show ten posts: ${html}`);
  return ms;
}

async function serveNews(sites, count) {
  const dir = sites.folder(`news-${count}`);
  const posts = Array.from({ length: count }, (_, index) => 1000 + index);
  // The dates are scattered over 27 years, so that they are not in the order of the ids.
  const dateOf = (id) => new Date(Date.UTC(1999, 0, (id * 7919) % 10_000)).toISOString().slice(0, 10);
  const tagsOf = (id) => [0, 1].map((rank) => `en,${id},tags,,${rank},value,Tag ${(id + 7 * rank) % TAGS}`);
  const csv = (header, rows) => `${[header, ...rows].join('\n')}\n`;
  const files = {
    'pagelookup.config.json': JSON.stringify(CONFIG),
    'templates/page.tmpl': '<h1><TMPL_VAR title></h1>',
    'templates/news.tmpl': TEMPLATE,
    'seeds/lang.csv': csv('lang', ['en']),
    'seeds/structure.csv': csv('internalId,template,lineage,rank', [
      '1,page.tmpl,,0',
      '2,news.tmpl,,1',
      ...posts.map((id) => `${id},page.tmpl,1,${id}`),
    ]),
    'seeds/pages.csv': csv('lang,internalId,pageId,title,date', [
      `en,1,${HOME},Page,`,
      'en,2,en/news,News,',
      ...posts.map((id) => `en,${id},en/news/post-${id},Post ${id},${dateOf(id)}`),
    ]),
    'seeds/loops.csv': csv('lang,internalId,loopName,lineage,rank,param,value', posts.flatMap(tagsOf)),
  };
  for (const [name, text] of Object.entries(files)) writeFile(`${dir}/${name}`, text);
  await seed(dir);
  return pagelookup({ dir, pages: count }, { ...CONFIG, cache: false });
}
