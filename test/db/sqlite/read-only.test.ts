import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import Sqlite from 'better-sqlite3';
import { describe, expect, onTestFinished, test } from 'vitest';
import { checkUpload } from '../../../src/content/uploads.js';
import { BIN, cli, ROOT } from '../../support/cli.js';
import { folder } from '../../support/folder.js';
import { fromPhone, headerOf } from '../../support/media.js';
import { exec, expectServed, retitling, seededSite } from './seeded-site.js';

const isRoot = process.getuid?.() === 0;
/** Root writes whatever a file's mode says, unless it gives up that capability. */
const [PROGRAM, ...ARGUMENTS] = [
  ...(isRoot ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : []),
  process.execPath,
  BIN,
];
const canRun = process.platform !== 'win32' && spawnSync(PROGRAM, ['--version']).status === 0;

function setModes(dir, folderMode, fileMode) {
  for (const name of ['', ...fs.readdirSync(dir, { recursive: true })]) {
    fs.chmodSync(`${dir}/${name}`, fs.statSync(`${dir}/${name}`).isDirectory() ? folderMode : fileMode);
  }
}

function readOnly(dir) {
  const unlock = () => setModes(dir, 0o755, 0o644);
  setModes(dir, 0o555, 0o444);
  onTestFinished(unlock);
  const run = (...args) => spawnSync(PROGRAM, [...ARGUMENTS, ...args, '--site', dir], { encoding: 'utf8' });
  async function serve() {
    // A container's temporary folder may be read-only too.
    const env = { ...process.env, TMPDIR: dir };
    const child = spawn(PROGRAM, [...ARGUMENTS, 'serve', '--site', dir, '--port', '0'], { env });
    const exited = once(child, 'close');
    onTestFinished(async () => void (child.kill() && (await exited)));
    let log = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text));
    await expect.poll(() => log, { timeout: 30_000 }).toContain(' at http');
    return { log, get: (path, init) => fetch(log.match(/ at (http:\/\/[\d.:]+)/)[1] + path, init) };
  }
  return { run, serve, unlock };
}

describe.skipIf(!canRun && !process.env.CI)('a site in a read-only folder', () => {
  test('is checked, dumped, exported and backed up, and a write is refused with the cause', async () => {
    const { dir, databaseFiles } = await seededSite();
    const { run } = readOnly(dir);
    const out = folder();
    expect(run('check')).toMatchObject({ status: 0 });
    for (const command of ['dump', 'export', 'backup']) {
      expect(run(command, '--out', `${out}/${command}`)).toMatchObject({ status: 0 });
    }
    expect(fs.readFileSync(`${out}/dump/pages/index.en.md`, 'utf8')).toContain('title: Seeded');
    expect(fs.readFileSync(`${out}/export/en/index.html`, 'utf8')).toBe('Seeded');
    for (const args of [['seed'], ['restore', `${out}/backup`]]) {
      expect(run(...args)).toMatchObject({ status: 1, stderr: expect.stringContaining('folder is read-only') });
    }
    expect(databaseFiles()).toEqual(['site.db']);
  });

  test('serves its images, and makes their copies in memory', async () => {
    const site = await seededSite();
    const photo = await fromPhone(900, 600);
    fs.writeFileSync(`${site.dir}/seeds/pages/photo.jpg`, photo);
    await site.run('seed');
    const { get } = await readOnly(site.dir).serve();
    for (const [suffix, width] of Object.entries({ '': 600, '.480.webp': 480 })) {
      const reply = await get(`/uploads/${checkUpload(photo).name}${suffix}`);
      const header = await headerOf(Buffer.from(await reply.arrayBuffer()));
      expect([header.width, header.exif]).toEqual([width, undefined]);
    }
  });

  test('is served and searched, and follows what its owner writes', async () => {
    const { dir, file } = await seededSite();
    const { serve, unlock } = readOnly(dir);
    const server = await serve();
    expect(server.log).toContain('site.db is read-only');
    await expectServed(server, 'Seeded');
    expect((await (await server.get('/api/search?q=apple')).json()).total).toBe(1);
    expect((await server.get('/healthz')).status).toBe(200);
    if (!isRoot) unlock();
    exec(file, retitling('Edited'));
    await expectServed(server, 'Edited');
  });

  test('tells an editor why nobody can log in', async () => {
    const { dir, file } = await seededSite();
    exec(file, "insert into cgiapp_editor_users (name, password) values ('ana', 'x')");
    const { log, get } = await readOnly(dir).serve();
    const login = { method: 'POST', body: new URLSearchParams({ name: 'ana', password: 'correct horse' }) };
    for (const response of [await get('/admin'), await get('/admin/login', login)]) {
      expect([response.status, await response.text()]).toEqual([503, expect.stringContaining('folder is read-only')]);
    }
    expect((await get('/admin/editor.css')).status).toBe(200);
    expect(log).not.toContain('The editor is on');
  });

  test('is served as it is if it comes from an older release', async () => {
    const dir = folder();
    fs.cpSync(`${ROOT}test/fixtures/schemas/005/site`, dir, { recursive: true });
    const dump = fs.readFileSync(`${ROOT}test/fixtures/schemas/005/sqlite.sql`, 'utf8');
    new Sqlite(`${dir}/site.db`).unsafeMode().exec(`${dump}; pragma journal_mode = wal`).close();
    const { run, serve } = readOnly(dir);
    const { log, get } = await serve();
    expect(log).toContain('is of an older release');
    expect(await (await get('/en/about')).text()).toMatch(/^Edited in the database/);
    expect((await (await get('/api/search?q=strasse')).json()).total).toBe(1);
    for (const command of ['dump', 'export']) expect(run(command, '--out', folder())).toMatchObject({ status: 0 });
  });

  test('is read with the changes in its log, or refused if the log cannot be read', async () => {
    const { dir, file } = await seededSite();
    const writer = new Sqlite(file).exec(retitling('Logged'));
    const [whole, partial, out] = [folder(), folder(), folder()];
    fs.cpSync(dir, whole, { recursive: true });
    fs.cpSync(dir, partial, { recursive: true, filter: (name) => !name.endsWith('-shm') });
    writer.close();
    expect(readOnly(whole).run('export', '--out', out)).toMatchObject({ status: 0 });
    expect(fs.readFileSync(`${out}/en/index.html`, 'utf8')).toBe('Logged');
    expect(readOnly(partial).run('check').stderr).toContain('last changes are in site.db-wal');
  });
});

test('a command that reads a site with no database writes nothing into its folder', async () => {
  const dir = folder({ 'templates/page.tmpl': '', 'seeds/lang.csv': 'lang\nen', 'seeds/pages/index.en.md': 'apple' });
  const before = fs.readdirSync(dir, { recursive: true });
  expect(await cli('check', '--site', dir)).toMatchObject({ code: 0 });
  expect(fs.readdirSync(dir, { recursive: true })).toEqual(before);
});
