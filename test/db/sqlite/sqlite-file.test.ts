import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { SqliteConnection } from '../../../src/db/dialects/sqlite.js';
import { ROOT, serveProcess } from '../../support/cli.js';
import { folder } from '../../support/folder.js';
import { exec, expectServed, retitling, seededSite, titleIn } from './seeded-site.js';

const PADDING = 'create table padding as select randomblob(2000000)';
const SWAPS = {
  copied: fs.copyFileSync,
  moved: fs.renameSync,
  'copied after a removal': (from, to) => {
    fs.rmSync(to);
    fs.copyFileSync(from, to);
  },
};

function open(file) {
  const connection = new SqliteConnection(file, false);
  onTestFinished(() => connection.close());
  const title = async () => (await connection.read('select title from cgiapp_pages', [])).rows[0].title;
  const write = (sql) => connection.transaction(async (run) => run(sql, []));
  return { connection, title, write };
}

/** Node's arguments for another program, which runs this SQL and then this JavaScript. */
function program(file, sql, afterwards) {
  const source = `import Sqlite from '${pathToFileURL(ROOT)}dist/src/db/dialects/sqlite/driver.js';
    globalThis.db = new Sqlite(process.argv[1]).exec(process.argv[2]); ${afterwards}`;
  return ['--input-type=module', '-e', source, file, sql];
}

/** Commits in another program, which is killed while the change is only in the log. */
async function crashAfter(file, sql) {
  spawnSync(process.execPath, program(file, sql, "process.kill(process.pid, 'SIGKILL')"));
  expect(fs.statSync(`${file}-wal`).size).toBeGreaterThan(0);
  // The clock of a file system ticks only every few milliseconds.
  await sleep(30);
}

test('a commit is flushed to the disk, and is in the file itself at once', async () => {
  const { file } = await seededSite();
  const { write } = open(file);
  expect((await write('pragma synchronous')).rows).toEqual([{ synchronous: 2 }]);
  await write(retitling('Saved'));
  expect([fs.statSync(`${file}-wal`).size, titleIn(file)]).toEqual([0, 'Saved']);
});

test.each(['copied', 'moved'])('the first write to a backup that was %s into place succeeds', async (how) => {
  const { file, run } = await seededSite();
  const backup = `${folder()}/backup.db`;
  await run('backup', '--out', backup);
  const { title, write } = open(file);
  await write(retitling('Later'));
  await sleep(30);
  SWAPS[how](backup, file);
  await expect.poll(() => title().catch(String), { timeout: 20_000 }).toBe('Seeded');
  await write(retitling('Saved'));
  expect([await title(), titleIn(file)]).toEqual(['Saved', 'Saved']);
});

test.each([1, 2])('a clean stop of %i worker(s) leaves one whole file', async (workers) => {
  const { dir, file, databaseFiles } = await seededSite();
  const server = await serveProcess(dir, ['--workers', String(workers)]);
  exec(file, retitling('Edited'));
  await expectServed(server, 'Edited');
  expect((await (await server.get('/api/search?q=edited')).json()).total).toBe(1);
  server.child.kill();
  expect(await server.exited).toBe(0);
  expect([databaseFiles(), titleIn(file)]).toEqual([['site.db'], 'Edited']);
});

describe('while the site is served', () => {
  test('two workers follow each file that is copied or moved into place, and write to it', async () => {
    const { dir, file, copyAfter } = await seededSite();
    const steps = Object.entries(SWAPS).flatMap(([how, swap]) => [
      { swap, title: `Larger, ${how}`, copy: copyAfter(`${retitling(`Larger, ${how}`)}; ${PADDING}`) },
      { swap, title: `Smaller, ${how}`, copy: copyAfter(retitling(`Smaller, ${how}`)) },
    ]);
    const server = await serveProcess(dir, ['--workers', '2']);
    for (const { swap, title, copy } of steps) {
      await expect.poll(() => fs.statSync(`${file}-wal`).size, { timeout: 20_000 }).toBe(0);
      swap(copy, file);
      await expectServed(server, title);
      // The search has to index the new title first.
      const found = async () => (await (await server.get(`/api/search?q=${title}`)).json()).total;
      await expect.poll(found, { timeout: 20_000 }).toBe(1);
    }
    expect((await server.get('/healthz')).status).toBe(200);
  });

  test.each([
    ['removed', (file) => fs.rmSync(file), /was removed while it was in use.*pagelookup restore/],
    ['emptied', (file) => fs.truncateSync(file), /was emptied while it was in use/],
    ['cut short', (file) => fs.truncateSync(file, 50_000), /damaged or incomplete.*pagelookup restore/],
    [
      'damaged inside',
      (file) => fs.writeFileSync(file, fs.readFileSync(file).fill(7, 32_768)),
      /damaged or incomplete/,
    ],
    ['overwritten with text', (file) => fs.writeFileSync(file, 'text '.repeat(999)), /not a database/],
  ])('a file that is %s is refused with the cause, until it is back', async (_, harm, cause) => {
    const { dir, file, copyAfter } = await seededSite();
    const copy = copyAfter(retitling('Back'));
    const server = await serveProcess(dir);
    const health = async () => (await server.get('/healthz')).status;
    harm(file);
    await expect.poll(health, { timeout: 20_000 }).toBe(503);
    await expect.poll(server.log, { timeout: 20_000 }).toMatch(cause);
    const uncached = await server.get('/uncached');
    expect([uncached.status, uncached.headers.has('retry-after')]).toEqual([503, true]);
    fs.copyFileSync(copy, file);
    await expectServed(server, 'Back');
    expect(await health()).toBe(200);
  });

  test.each([
    ['larger', '', PADDING],
    ['smaller', PADDING, ''],
  ])('a %s file is read and written though another program keeps the former one open', async (_, former, next) => {
    const { file, copyAfter } = await seededSite();
    const copy = copyAfter(`${retitling('Copy')}; ${next}`);
    const { title, write } = open(file);
    await write(former || retitling('Former'));
    const holder = spawn(
      process.execPath,
      program(file, 'select * from cgiapp_lang', 'console.log(); process.stdin.resume()'),
    );
    onTestFinished(() => void holder.kill('SIGKILL'));
    await once(holder.stdout, 'data');
    fs.renameSync(copy, file);
    expect(await title()).toBe('Copy');
    await write(retitling('Saved'));
    expect(titleIn(file)).toBe('Saved');
  });

  test('a change that is under way when the file is replaced fails, and leaves the new file alone', async () => {
    const { file, copyAfter } = await seededSite();
    const copy = copyAfter(retitling('Copy'));
    const { connection, title } = open(file);
    const saving = connection.transaction(async (run) => {
      await run(retitling('Lost'), []);
      await sleep(30);
      fs.copyFileSync(copy, file);
    });
    await expect(saving).rejects.toThrow('The change was not saved');
    expect(await title()).toBe('Copy');
  });

  test.each(Object.keys(SWAPS))("a file that is %s beside another program's last change is refused", async (how) => {
    const { file, copyAfter } = await seededSite();
    const copy = copyAfter(retitling('Copy'));
    const { title } = open(file);
    await title();
    // Nothing is awaited here, so the connection gets no chance to empty the log.
    spawnSync(process.execPath, program(file, retitling('Logged'), 'setTimeout(() => {}, 30)'));
    SWAPS[how](copy, file);
    await expect(title()).rejects.toThrow('site.db-wal still holds changes to the former one');
    fs.rmSync(`${file}-wal`);
    expect(await title()).toBe('Copy');
  });
});

describe('after a crash that left changes in the log', () => {
  test.each([
    ['copied', ''],
    ['moved', ''],
    ['copied after a removal', 'pragma journal_mode = delete'],
  ])('a file that is %s is refused, and stays as it is', async (how, sql) => {
    const { file, copyAfter, run } = await seededSite();
    const copy = copyAfter(sql);
    await crashAfter(file, retitling('Logged'));
    SWAPS[how](copy, file);
    expect(await run('check')).toMatchObject({ code: 1, stderr: expect.stringContaining('remove site.db-wal') });
    expect(titleIn(file)).toBe('Seeded');
  });

  test.each([
    ['nothing else happened', '', (file) => file],
    ['a checkpoint had begun', `pragma wal_checkpoint(passive)`, (file) => file],
    [
      'the folder was copied, the log first',
      '',
      async (file) => {
        const copy = `${folder()}/site.db`;
        fs.copyFileSync(`${file}-wal`, `${copy}-wal`);
        await sleep(30);
        fs.copyFileSync(file, copy);
        return copy;
      },
    ],
    [
      'the folder was given other permissions, the log first',
      '',
      async (file) => {
        fs.chmodSync(`${file}-wal`, 0o600);
        await sleep(30);
        fs.chmodSync(file, 0o600);
        return file;
      },
    ],
  ])('they are kept if %s', async (_, sql, afterwards) => {
    const { file } = await seededSite();
    // The query takes long enough for a checkpoint to fall into a later tick of the clock.
    await crashAfter(file, `${retitling('Logged')}; select length(hex(randomblob(9000000))); ${sql}`);
    expect(await open(await afterwards(file)).title()).toBe('Logged');
  });

  test('the way out that a mistaken refusal names keeps them', async () => {
    const { file } = await seededSite();
    await crashAfter(file, retitling('Logged'));
    fs.chmodSync(file, 0o600);
    const { title } = open(file);
    await expect(title()).rejects.toThrow(/chmod.*touch site.db-wal.*remove site.db-wal/);
    fs.utimesSync(`${file}-wal`, new Date(), new Date());
    expect(await title()).toBe('Logged');
  });

  test('a removed file is made anew from the seeds, without them', async () => {
    const { file, run, databaseFiles } = await seededSite();
    await crashAfter(file, retitling('Logged'));
    fs.rmSync(file);
    expect(await run('seed')).toMatchObject({ code: 0 });
    expect([databaseFiles(), titleIn(file)]).toEqual([['site.db'], 'Seeded']);
  });
});
