import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { exec, expectServed, retitling, seededSite, titleIn } from '../db/sqlite/seeded-site.js';
import { BIN, ROOT, serveProcess } from '../support/cli.js';
import { folder } from '../support/folder.js';

const refusal = (words) => ({ code: 1, stderr: expect.stringMatching(words) });

test('a site with two workers is backed up and restored while every request is answered', async () => {
  const { dir, file, run } = await seededSite();
  const server = await serveProcess(dir, ['--workers', '2']);
  const out = `${folder()}/nightly/site.db`;
  exec(file, retitling('Kept'));
  expect(await run('backup', '--out', out)).toMatchObject({ code: 0, stderr: '' });
  expect([fs.readdirSync(path.dirname(out)), titleIn(out)]).toEqual([['site.db'], 'Kept']);
  exec(file, retitling('Mistake'));
  await expectServed(server, 'Mistake');

  let restored = false;
  const restoring = run('restore', out).finally(() => (restored = true));
  const answers = new Set();
  while (!restored) answers.add(await (await server.get('/en')).text());
  expect(await restoring).toMatchObject({ code: 0, stderr: '' });
  expect(['Mistake', 'Kept']).toEqual(expect.arrayContaining([...answers]));
  await expectServed(server, 'Kept');
  const found = async (word) => (await (await server.get(`/api/search?q=${word}`)).json()).total;
  expect([await found('kept'), await found('mistake')]).toEqual([1, 0]);
});

describe('backup', () => {
  test('has what is committed to the log, not what is uncommitted, and is as private as the database', async () => {
    const { file, run } = await seededSite();
    fs.chmodSync(file, 0o600);
    const other = new Sqlite(file).exec(`${retitling('Committed')}; begin; ${retitling('Open')}`);
    onTestFinished(() => void other.close());
    const out = `${folder()}/it's a backup.db`;
    expect(await run('backup', '--out', out)).toMatchObject({ code: 0 });
    expect([titleIn(out), fs.statSync(out).mode]).toEqual(['Committed', fs.statSync(file).mode]);
  });

  test('replaces a file only with --force, and never the database or a folder', async () => {
    const { dir, file, run } = await seededSite();
    const out = `${folder({ 'old.db': 'precious' })}/old.db`;
    expect(await run('backup', '--out', out)).toMatchObject(refusal(/exists already.*--force/));
    expect(fs.readFileSync(out, 'utf8')).toBe('precious');
    expect(await run('backup', '--out', `${out}/inside.db`)).toMatchObject(refusal(/cannot be written/));
    expect(await run('backup', '--out', out, '--force')).toMatchObject({ code: 0 });
    expect(titleIn(out)).toBe('Seeded');
    for (const own of [file, `${file}-wal`])
      expect(await run('backup', '--out', own, '--force')).toMatchObject(refusal(/site's own database/));
    expect(await run('backup', '--out', dir, '--force')).toMatchObject(refusal(/not a file/));
  });
});

describe('restore', () => {
  const overwrite = (file, offset, bytes) => {
    const contents = fs.readFileSync(file);
    contents.set(bytes, offset);
    fs.writeFileSync(file, contents);
  };

  test.each([
    ['missing', '', fs.rmSync, /no such file/],
    ['empty', '', (copy) => fs.truncateSync(copy), /no database of a site/],
    ['text', '', (copy) => fs.writeFileSync(copy, 'insert into'.repeat(99)), /no SQLite file/],
    ['cut short', '', (copy) => fs.truncateSync(copy, 100_000), /damaged, incomplete/],
    ['damaged inside', '', (copy) => overwrite(copy, 5 * 16384, Buffer.alloc(999, 7)), /damaged/],
    ['of another program', 'drop table cgiapp_pages', () => {}, /lacks the table cgiapp_pages/],
    ['too new', "insert into cgiapp_pagelookup_migrations values ('999-x')", () => {}, /copy.db was made by a newer/],
  ])('refuses a file that is %s, and changes nothing', async (_, sql, harm, cause) => {
    const { file, run, copyAfter, databaseFiles } = await seededSite();
    const copy = copyAfter(sql);
    harm(copy);
    const before = fs.readFileSync(file);
    expect(await run('restore', copy)).toMatchObject(refusal(cause));
    expect([databaseFiles(), fs.readFileSync(file).equals(before)]).toEqual([['site.db'], true]);
  });

  test.each([
    ['missing', fs.rmSync],
    ['no database', (file) => fs.writeFileSync(file, 'text '.repeat(999))],
    ['cut short', (file) => fs.truncateSync(file, 100_000)],
    ['too new', (file) => exec(file, "insert into cgiapp_pagelookup_migrations values ('999-x')")],
    ['of another page size', (file) => exec(file, 'pragma journal_mode = delete; pragma page_size = 1024; vacuum')],
  ])('replaces a database that is %s', async (_, harm) => {
    const { file, run, copyAfter, databaseFiles } = await seededSite();
    const copy = copyAfter(retitling('Backup'));
    const before = fs.readFileSync(copy);
    harm(file);
    expect(await run('restore', copy)).toMatchObject({ code: 0 });
    expect([databaseFiles(), titleIn(file), fs.readFileSync(copy).equals(before)]).toEqual([
      ['site.db'],
      'Backup',
      true,
    ]);
  });

  test('upgrades a backup of an older release', async () => {
    const { file, run } = await seededSite();
    const old = `${folder()}/old.db`;
    new Sqlite(old)
      .unsafeMode()
      .exec(fs.readFileSync(`${ROOT}test/fixtures/schemas/005/sqlite.sql`, 'utf8'))
      .close();
    expect(await run('restore', old)).toMatchObject({ code: 0 });
    expect((await run('migrate', '--dry-run')).stdout).toBe(`${file} is up to date.\n`);
  });

  test('waits for a program that starts to write just before the copy does', async () => {
    const { file, run, copyAfter } = await seededSite();
    const copy = copyAfter(retitling('Backup'));
    const other = new Sqlite(file);
    const { backup } = Sqlite.prototype;
    const spy = vi.spyOn(Sqlite.prototype, 'backup').mockImplementationOnce(function (...args) {
      other.exec(`begin immediate; ${retitling('Other')}`);
      return backup.apply(this, args).finally(() => other.exec('commit'));
    });
    const result = await run('restore', copy).finally(() => spy.mockRestore());
    other.close();
    expect([result.code, titleIn(file)]).toEqual([0, 'Backup']);
  });

  test('changes nothing or everything if it is killed while it writes', async () => {
    const { dir, file, run, copyAfter } = await seededSite();
    const copy = copyAfter(`${retitling('Backup')}; create table padding as select zeroblob(30000000)`);
    const child = spawn(process.execPath, [BIN, 'restore', copy, '--site', dir]);
    const exited = once(child, 'close');
    const logSize = () => fs.statSync(`${file}-wal`, { throwIfNoEntry: false })?.size ?? 0;
    const watching = setInterval(() => logSize() > 0 && child.kill('SIGKILL'), 1);
    await exited.finally(() => clearInterval(watching));
    expect(await run('migrate')).toMatchObject({ code: 0 });
    expect(titleIn(file)).toBe(fs.statSync(file).size > 30_000_000 ? 'Backup' : 'Seeded');
  });
});

test.each([
  ['postgres://127.0.0.1/none', /SQLite only.*pg_dump.*pg_restore/],
  ['mysql://127.0.0.1/none', /SQLite only.*mariadb-dump/],
])('on %s both name its own tools', async (url, advice) => {
  const { file, run } = await seededSite();
  expect(await run('backup', '--out', `${file}.copy`, '--database', url)).toMatchObject(refusal(advice));
  expect(await run('restore', file, '--database', url)).toMatchObject(refusal(advice));
});
