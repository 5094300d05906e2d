import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { compare, load, SECONDS } from './load.js';
import { atLeast, number, report, throughput } from './report.js';
import { constant, nginx, pagelookup } from './servers.js';
import { pageIdAt } from './workload.js';

/** Changes a page's body by plain SQL once a second, and fails unless it is served within that second. */
async function loadWithEdits(server, file) {
  const db = new Sqlite(file);
  const edit = db.prepare(`update cgiapp_pages set body = body || ? where pageId = ?`);
  const editing = async () => {
    for (let second = 0; second < SECONDS; second++) {
      const [mark, pageId] = [`<!-- ${Date.now()} -->`, pageIdAt(500 + second)];
      edit.run(mark, pageId);
      await sleep(900);
      if (!(await server.text(pageId)).includes(mark)) throw new Error(`${pageId} is stale`);
      await sleep(100);
    }
  };
  const [result] = await Promise.all([load(server), editing()]);
  db.close();
  return result;
}

export async function serving(sites) {
  const site = await sites.small();
  const cached = await pagelookup(site);
  const edited = await sites.copyOfSmall();
  const results = await compare({
    constant: await constant(site, cached),
    cached,
    nginx: await nginx(site, cached),
    brotli: { ...cached, coding: 'gzip, deflate, br, zstd' },
    uncached: await pagelookup(site, { cache: false }),
    markdown: await pagelookup(await sites.markdown(), { cache: false }),
    edits: { ...(await pagelookup(edited)), load: (server) => loadWithEdits(server, `${edited.dir}/site.db`) },
  });
  const ratio = (name, least) => atLeast(results[name].rate / results.constant.rate, least, 'constant');
  const plainly = (name) => ({ text: ratio(name, 0).text });
  const bytes = Buffer.byteLength(await cached.text(pageIdAt(1500)));
  report(`constant Fastify route, ${number(bytes)} bytes`, throughput(results.constant));
  report('nginx on the static files', throughput(results.nginx), plainly('nginx'));
  report(
    'cached page',
    `${throughput(results.cached)}; ${number(results.cached.rate / results.nginx.rate, 2)} × nginx`,
    ratio('cached', 1),
  );
  report('cached page, brotli', throughput(results.brotli), plainly('brotli'));
  report('`cache: false`, SQLite', throughput(results.uncached), ratio('uncached', 0.3));
  report('`cache: false`, Markdown bodies', throughput(results.markdown), plainly('markdown'));
  report('one edit a second, none stale', throughput(results.edits), ratio('edits', 0.25));
}

export async function floods(sites) {
  const site = await sites.small();
  const server = await pagelookup(site);
  await load(server, 'once', 30);
  const before = await load(server);
  for (const mode of ['misses', 'queries']) {
    await load(server, mode);
    const warm = server.megabytes();
    const flood = await load(server, mode, 4 * SECONDS);
    const memory = `${number(warm)} → ${number(server.megabytes())} MB`;
    const after = await load(server, 'pages', 1);
    const measured = `${number(flood.requests)} at ${number(flood.rate)}/s; ${memory}; then pages at ${number(after.rate / before.rate, 2)} × their rate before`;
    report(`flood of distinct ${mode === 'misses' ? '404s' : 'query strings'}`, measured);
  }
}

export async function postgres(sites) {
  const site = await sites.postgres();
  if (!site) return report('PostgreSQL', 'not measured: PAGELOOKUP_TEST_POSTGRES is not set');
  const results = await compare({ cached: await pagelookup(site), uncached: await pagelookup(site, { cache: false }) });
  report('PostgreSQL, cached page', throughput(results.cached));
  report('PostgreSQL, `cache: false`', throughput(results.uncached));
}
