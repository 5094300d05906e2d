import { compare, load, median, ROUNDS } from './load.js';
import { atLeast, number, report, throughput, under } from './report.js';
import { pagelookup, stopAll } from './servers.js';

export async function scale(sites) {
  const [small, large] = [await sites.small(), await sites.large()];
  const size = `${number(large.pages)} pages`;

  const starts = { small: [], large: [] };
  for (let round = 0; round < 5; round++) {
    starts.small.push((await pagelookup(small)).startMs);
    starts.large.push((await pagelookup(large)).startMs);
    await stopAll();
  }
  const [quick, slow] = [median(starts.small), median(starts.large)];
  report(
    `start to first page, ${size}`,
    `${number(slow)} ms, against ${number(quick)} ms`,
    under(slow / quick, 2, '×', 2),
  );

  // The two are close, so more rounds are needed to tell them apart.
  const results = await compare(
    {
      small: await pagelookup(small, { cache: false }),
      large: await pagelookup(large, { cache: false }),
    },
    3 * ROUNDS,
  );
  report(
    `\`cache: false\`, ${size}`,
    throughput(results.large),
    atLeast(results.large.rate / results.small.rate, 0.8, 'the small site'),
  );
  await stopAll();

  const server = await pagelookup(large);
  const { requests } = await load(server, 'once', 180);
  if (requests < large.pages) throw new Error(`Only ${requests} pages were fetched`);
  report(`resident memory after all ${size}`, '', under(server.megabytes(), 300, 'MB'));
}

export async function sitemap(sites) {
  const site = await sites.large();
  const server = await pagelookup(site);
  await server.longestPause();
  const began = performance.now();
  let urls = 0;
  for (const [, part] of (await server.text('sitemap.xml')).matchAll(/example\.org\/(sitemap-\d+\.xml)/g)) {
    urls += (await server.text(part)).split('<url>').length - 1;
  }
  if (urls !== site.pages) throw new Error(`The sitemap has ${urls} URLs`);
  const seconds = `all parts in ${number((performance.now() - began) / 1000, 1)} s`;
  report(
    `longest pause during the sitemap of ${number(urls)} pages`,
    seconds,
    under(await server.longestPause(), 50, 'ms'),
  );
}
