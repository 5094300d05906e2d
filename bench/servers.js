import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pageIdAt, writeFile } from './workload.js';

const here = (file) => new URL(file, import.meta.url).pathname;
const PAGELOOKUP = [process.execPath, '--import', here('probe.js'), here('../dist/src/cli/main.js')];
const running = new Set();
process.on('exit', () => {
  for (const child of running) child.kill();
});

export async function stopAll() {
  for (const child of running) if (child.kill()) await once(child, 'exit');
  running.clear();
}

async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Starts a server on the first core and waits for its first page. */
async function start(pages, command, firstPage = pageIdAt(0)) {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const began = performance.now();
  const child = spawn('taskset', ['-c', '0', ...command(port).map(String)], {
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  running.add(child);
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const text = async (pageId) => (await fetch(`${origin}/${pageId}`)).text();
  while (!(await text(firstPage).catch(() => '')).includes('<h1>Page')) {
    if (child.exitCode !== null || performance.now() - began > 60_000)
      throw new Error(`A server did not start: ${errors}`);
    await sleep(5);
  }
  return {
    origin,
    pages,
    text,
    startMs: performance.now() - began,
    megabytes: () => /VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1] / 1024,
    longestPause: async () => child.send('pause') && (await once(child, 'message'))[0].pause,
  };
}

/** Each server gets a site folder of its own for its config, with the templates and database of `site`. */
export function pagelookup({ dir, pages, database = `sqlite:${dir}/site.db` }, config = {}) {
  const own = fs.mkdtempSync(`${dir}-`);
  fs.cpSync(`${dir}/templates`, `${own}/templates`, { recursive: true });
  writeFile(`${own}/pagelookup.config.json`, JSON.stringify({ database, baseUrl: 'https://example.org', ...config }));
  return start(pages, (port) => [...PAGELOOKUP, 'serve', '--site', own, '--port', port]);
}

export function watching(dir, firstPage) {
  return start(0, (port) => [...PAGELOOKUP, 'serve', '--watch', '--site', dir, '--port', port], firstPage);
}

export async function constant({ dir, pages }, source) {
  writeFile(`${dir}/constant.html`, await source.text(pageIdAt(pages / 2)));
  return start(pages, (port) => [process.execPath, here('constant-server.js'), port, `${dir}/constant.html`]);
}

/** nginx on the pages that `source` serves, as files. */
export async function nginx({ dir, pages }, source) {
  for (let n = 0; n < pages; n++) writeFile(path.join(dir, 'static', pageIdAt(n)), await source.text(pageIdAt(n)));
  return start(pages, (port) => {
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
      (kind) => `${kind}_temp_path ${dir}/${kind};`,
    );
    const http = `access_log off; default_type text/html; keepalive_requests 10000000; open_file_cache max=10000; ${temporary.join(' ')}`;
    const server = `server { listen 127.0.0.1:${port}; root ${dir}/static; }`;
    writeFile(
      `${dir}/nginx.conf`,
      `daemon off; master_process off; pid ${dir}/nginx.pid; events {} http { ${http} ${server} }`,
    );
    return ['/usr/sbin/nginx', '-e', 'stderr', '-c', `${dir}/nginx.conf`];
  });
}

/** Runs `pagelookup seed`, on both cores. */
export async function seed(dir, ...flags) {
  const began = performance.now();
  const [node, ...args] = [...PAGELOOKUP, 'seed', '--site', dir, ...flags];
  const child = spawn(node, args, { stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
  // The report is printed when the pages are served, and before they are indexed for search.
  const reported = once(child.stdout, 'data').then(() => (performance.now() - began) / 1000);
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  if ((await once(child, 'close'))[0] !== 0) throw new Error(errors);
  return {
    served: await reported,
    seconds: (performance.now() - began) / 1000,
    megabytes: /peak (\d+)/.exec(errors)[1] / 1024,
  };
}
