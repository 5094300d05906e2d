import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { migrate } from '../../src/db/migrate.js';
import { Site } from '../../src/site/site.js';
import { BIN, cli, serveProcess } from '../support/cli.js';
import { describeDialects, emptyDatabase } from '../support/databases.js';
import { folder } from '../support/folder.js';
import { ownPostgres, postgresTool } from '../support/own-postgres.js';
import { perlSite } from '../support/perl-site.js';
import { openSite, put, SMALL_SITE, TEMPLATES } from '../support/site.js';

const SOON = { timeout: 30_000 };
const text = async (reply) => (await reply).text();

describeDialects(
  'several nodes',
  (dialect) => {
    test('both serve an UPDATE made with psql, once a second has passed', async () => {
      const { dir, database } = await openSite({ dialect });
      const nodes = await Promise.all([1, 2].map(() => serveProcess(dir, ['--database', database.url])));
      const replies = await Promise.all(nodes.map((node) => node.get('/en')));
      expect(new Set(replies.map(({ headers }) => headers.get('etag'))).size).toBe(1);

      await postgresTool('psql', database.url, '-c', `UPDATE cgiapp_pages SET title = 'New' WHERE pageId = 'en'`);
      await sleep(1000);
      for (const node of nodes) expect(await text(node.get('/en'))).toBe('<h1>New</h1>');
    });

    test('live through a restart of the database under load, and send no wrong page', async () => {
      const server = await ownPostgres();
      const dir = folder({
        ...TEMPLATES,
        'pagelookup.config.json': JSON.stringify({ cache: false, database: server.url }),
      });
      const site = await Site.open({ site: dir });
      await migrate(site.database);
      await put(site, SMALL_SITE);
      await site.close();
      const node = await serveProcess(dir);

      const seen = [];
      let loading = true;
      const load = ['en', 'de/kontakt', 'en/about', 'en/about/team'].map(async (pageId) => {
        for (let sent = 0; loading && sent < 20_000; sent++) {
          const reply = await node.get(`/${pageId}`);
          const right = (await reply.text()) === `<h1>${pageId.toUpperCase()}</h1>`;
          seen.push(reply.status === 200 && !right ? 'wrong' : reply.status);
          await sleep(3);
        }
      });
      await expect.poll(() => seen.at(-1), SOON).toBe(200);
      await server.stop();
      await expect.poll(() => seen.at(-1), SOON).toBe(503);
      await server.start();
      await expect.poll(() => seen.at(-1), SOON).toBe(200);
      loading = false;
      await Promise.all(load);
      expect(new Set(seen)).toEqual(new Set([200, 503]));
      expect(node.child.exitCode).toBeNull();
    }, 120_000);
  },
  ['postgres'],
);

describeDialects('an adopted database', (dialect) => {
  async function dump({ file, url, name }) {
    if (file) return [fs.readFileSync(file), fs.readdirSync(path.dirname(file))];
    // pg_dump writes a random key into each dump.
    if (dialect === 'postgres') return (await postgresTool('pg_dump', url)).stdout.replace(/^\\(un)?restrict .*/gm, '');
    const { hostname, port, username } = new URL(url);
    return execFileSync('mariadb-dump', [
      '--no-defaults',
      '-h',
      hostname,
      '-P',
      port,
      '-u',
      username,
      '--skip-comments',
      name,
    ]);
  }

  test('is the same after being served, also under --watch and with seed files beside it', async () => {
    const database = await emptyDatabase(dialect);
    await database.sql(perlSite(dialect, { keys: false }));
    const before = await dump(database);
    const dir = folder({ ...TEMPLATES, 'seeds/lang.yaml': '- lang: fr' });
    for (const flags of [[], ['--watch']]) {
      const node = await serveProcess(dir, flags, { DATABASE_URL: database.url });
      expect(await text(node.get('/en/ten'))).toContain('<h1>Ten</h1>');
      for (const url of ['/', '/x', '/sitemap.xml', '/search?keywords=ten', '/admin', '/api/menu/en'])
        await text(node.get(url));
      expect(node.log()).toMatch(/has no index on pageId.*CREATE INDEX/);
      node.child.kill();
      expect(await node.exited).toBe(0);
    }
    expect(await dump(database)).toEqual(before);
  });
});

const SLOW = `import fs from 'node:fs';
  import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
  export default { handlers: {
    pid: () => String(process.pid),
    slow: async () => {
      console.log('{"msg":"begun"}');
      while (!fs.existsSync(new URL('go', import.meta.url))) await setTimeout(20);
      return 'finished';
    },
  } };`;

test.each([1, 2])(
  'with %i worker(s), SIGTERM lets a request in flight finish, and the log is JSON',
  async (workers) => {
    const dir = folder({ ...TEMPLATES, 'pagelookup.config.mjs': SLOW });
    const node = await serveProcess(dir, ['--workers', String(workers)]);
    const inFlight = text(node.get('/slow'));
    await expect.poll(node.log, SOON).toContain('begun');
    node.child.kill('SIGTERM');
    await sleep(300);
    fs.writeFileSync(`${dir}/go`, '');
    expect(await inFlight).toBe('finished');
    expect(await node.exited).toBe(0);
    const lines = node
      .log()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg);
    expect(lines).toContainEqual(expect.stringContaining('The config has no baseUrl'));
  },
);

test('connections that are owed no reply do not hold up a stop', async () => {
  const node = await serveProcess(folder(TEMPLATES));
  const whole = 'GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n';
  for (const sent of ['', 'GET /hea', whole, `${whole}GET /hea`]) {
    const socket = net.connect(Number(new URL(node.origin).port), '127.0.0.1').on('error', () => undefined);
    await once(socket.resume(), 'connect');
    socket.write(sent);
  }
  await text(node.get('/healthz'));
  node.child.kill('SIGTERM');
  expect(await node.exited).toBe(0);
});

const databaseFiles = (dir) => fs.readdirSync(dir, { recursive: true }).filter((name) => name.includes('site.db'));

test('a stop drops a body that has stalled, and waits for one that is still arriving', async () => {
  const dir = folder(TEMPLATES);
  const node = await serveProcess(dir);
  execFileSync(process.execPath, [BIN, 'user', 'add', 'ana', '--site', dir], { input: 'a long password' });
  await expect.poll(async () => (await node.get('/admin/login')).status, SOON).toBe(200);
  const post = async () => {
    const socket = net.connect(Number(new URL(node.origin).port), '127.0.0.1').on('error', () => undefined);
    const headers = 'Host: a\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: 6';
    socket.write(`POST /admin/login HTTP/1.1\r\n${headers}\r\nExpect: 100-continue\r\n\r\n`);
    await once(socket, 'data');
    return socket;
  };
  const [stalled, slow] = [await post(), await post()];
  const reply = once(slow, 'data');
  stalled.write('a');
  node.child.kill('SIGTERM');
  for (const letter of 'a=bcde') await sleep(500).then(() => slow.write(letter));
  expect(String(await reply)).toMatch(/^HTTP\/1.1 403/);
  expect(await node.exited).toBe(0);
  expect(databaseFiles(dir)).toHaveLength(1);
});

test('a stop that has to cut a request off still leaves one whole database file', async () => {
  const dir = folder({ ...TEMPLATES, 'pagelookup.config.mjs': SLOW });
  const node = await serveProcess(dir);
  const cutOff = expect(node.get('/slow')).rejects.toThrow();
  await expect.poll(node.log, SOON).toContain('begun');
  node.child.kill('SIGTERM');
  await cutOff;
  expect(await node.exited).toBe(1);
  expect(node.log()).toContain('were cut off');
  expect(databaseFiles(dir)).toHaveLength(1);
});

test('a worker that dies is replaced', async () => {
  const node = await serveProcess(folder({ ...TEMPLATES, 'pagelookup.config.mjs': SLOW }), ['--workers', '2']);
  const pids = new Set();
  const count = async () =>
    pids.add(await text(node.get('/pid', { headers: { connection: 'close' }, signal: AbortSignal.timeout(3000) })))
      .size;
  await expect.poll(count, SOON).toBe(2);
  process.kill(Number([...pids][0]), 'SIGKILL');
  await expect.poll(count, SOON).toBe(3);
});

test('a port in use is one line beside the log, and exit 1, with workers too', async () => {
  const dir = folder(TEMPLATES);
  const { origin } = await serveProcess(dir);
  for (const workers of ['1', '2']) {
    const taken = serveProcess(dir, ['--port', new URL(origin).port, '--workers', workers]);
    await expect(taken).rejects.toMatchObject({
      code: 1,
      message: expect.stringMatching(/^(\{.*\n)*Cannot listen .* in use.*\n(\{.*\n)*$/),
    });
  }
});

test.each([[['serve', '--port', 'x']], [['serve', '--workers', '0']], [['serve', '--nope']], [['frobnicate']], [[]]])(
  'wrong usage exits with 2: %j',
  async (args) => {
    expect(await cli(...args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(/usage/i) });
  },
);

test.each(['serve', 'init', 'migrate', 'seed', 'dump', 'check', 'export', 'render', 'user'])(
  '%s has --help and --site',
  async (name) => {
    expect(await cli(name, '--help')).toMatchObject({ code: 0, stdout: expect.stringContaining('--site') });
  },
);
