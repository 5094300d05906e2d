import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { applyFileChanges, finishFileChanges } from '../../../src/seeding/pulling/file-transaction.js';
import { folder, writeFiles } from '../../support/folder.js';

const BEFORE = { 'a.md': 'old a', 'keep.md': 'kept', 'old/deep/b.md': 'b' };
const AFTER = { 'a.md': 'new a', 'keep.md': 'kept', 'new/b.md': 'b' };
const CHANGES = { 'a.md': 'new a', 'old/deep/b.md': null, 'new/b.md': 'b' };

/** `null` removes a file. */
const changes = (files) =>
  Object.entries(files).map(([name, text]) =>
    text === null ? { path: name, remove: true } : { path: name, bytes: Buffer.from(text) },
  );

/** Every file's text, hidden ones too. An empty folder shows as `null`. */
function contents(dir) {
  const entries = fs.readdirSync(dir, { recursive: true }).flatMap((name) => {
    const file = path.join(dir, name);
    if (fs.statSync(file).isFile()) return [[name, fs.readFileSync(file, 'utf8')]];
    return fs.readdirSync(file).length === 0 ? [[name, null]] : [];
  });
  return Object.fromEntries(entries);
}

/** A program that makes CHANGES, and sends itself a signal before the first change to the disk that meets `when`. */
function program(dir, when, signal = 'SIGKILL') {
  const module = new URL('../../../dist/src/seeding/pulling/file-transaction.js', import.meta.url);
  const source = `
    import fs from 'node:fs';
    import { applyFileChanges } from '${module}';
    let step = 0;
    for (const name of ['mkdirSync', 'mkdtempSync', 'writeFileSync', 'renameSync', 'rmdirSync', 'rmSync', 'unlinkSync']) {
      const real = fs[name];
      fs[name] = (...args) => {
        step++;
        if (${when}) { fs.writeSync(1, 'stopping'); process.kill(process.pid, '${signal}'); }
        return real(...args);
      };
    }
    applyFileChanges(${JSON.stringify(dir)}, (${changes})(${JSON.stringify(CHANGES)}));`;
  return ['--input-type=module', '-e', source];
}

const wasKilled = (dir, when) => spawnSync(process.execPath, program(dir, when)).signal === 'SIGKILL';
const AFTER_COMMIT = "name === 'renameSync' && args[0].endsWith('b.md')";

test('writes, moves and removes files, and makes and removes their folders', () => {
  const dir = folder(BEFORE);
  applyFileChanges(dir, changes({ ...CHANGES, 'never/there.md': null }));
  expect(contents(dir)).toEqual(AFTER);
  expect(finishFileChanges(dir)).toBe(false);
  expect(finishFileChanges(path.join(dir, 'missing'))).toBe(false);
});

test('keeps modes and links', () => {
  const dir = folder({ 'real/a.md': 'a', 'shared/only.md': 'only', 'b.md': 'b' });
  fs.chmodSync(path.join(dir, 'real/a.md'), 0o660);
  const links = { 'link.md': 'real/a.md', linked: 'shared', 'gone.md': 'b.md' };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(dir, name));
  applyFileChanges(dir, changes({ 'link.md': 'new', 'real/a.md': 'new', 'linked/only.md': null, 'gone.md': null }));
  expect(contents(dir)).toEqual({ 'real/a.md': 'new', 'link.md': 'new', 'b.md': 'b', shared: null, linked: null });
  expect(fs.readlinkSync(path.join(dir, 'link.md'))).toBe('real/a.md');
  expect(fs.statSync(path.join(dir, 'real/a.md')).mode & 0o777).toBe(0o660);
});

test.each([
  [{ '../outside/x.md': 'x' }, 'not a path inside'],
  [{ '.': null }, 'not a path inside'],
  [{ 'out/x.md': null }, 'a symbolic link leads it out'],
  [{ 'out/new/x.md': 'x' }, 'a symbolic link leads it out'],
  [{ 'out.md': 'x' }, 'a symbolic link leads it out'],
  [{ old: 'x' }, 'it is a folder'],
  [{ 'keep.md/x.md': 'x' }, 'not a directory'],
  [{ [`fresh/${'é'.repeat(128)}`]: 'x' }, 'longer than 255 bytes'],
  [{ 'x/y.md': 'y', x: 'x' }, 'both a file and a folder'],
  [{ './a.md': 'other' }, 'other contents'],
])('%j is refused before anything changes', (files, cause) => {
  const top = folder({ 'outside/x.md': 'outside' });
  const dir = path.join(top, 'seeds');
  writeFiles(dir, BEFORE);
  fs.symlinkSync('../outside', path.join(dir, 'out'));
  fs.symlinkSync('../outside/x.md', path.join(dir, 'out.md'));
  const before = contents(top);
  expect(() => applyFileChanges(dir, changes({ 'a.md': 'new a', ...files }))).toThrow(cause);
  expect(contents(top)).toEqual(before);
});

test('a folder that may not be written is found before anything changes', () => {
  const dir = folder(BEFORE);
  for (const name of ['.', 'a.md']) fs.chmodSync(path.join(dir, name), 0o777);
  fs.chmodSync(path.join(dir, 'old'), 0o555);
  // Root may write anywhere, so the program gives that right up once it has loaded.
  const module = new URL('../../../dist/src/seeding/pulling/file-transaction.js', import.meta.url);
  const source = `import { applyFileChanges } from '${module}';
    if (process.getuid() === 0) process.setuid(65534);
    applyFileChanges(${JSON.stringify(dir)}, (${changes})({ 'a.md': 'new a', 'old/c.md': 'c' }));`;
  const { stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', source], { encoding: 'utf8' });
  fs.chmodSync(path.join(dir, 'old'), 0o755);
  expect(stderr).toMatch(/old\/c\.md: It cannot be written: EACCES.*No file was changed/);
  expect(contents(dir)).toEqual(BEFORE);
});

describe('after a kill', () => {
  test('at any step, all of the changes are made or none', { timeout: 120_000 }, () => {
    const outcomes = [];
    for (let step = 1, killed = true; killed; step++) {
      const dir = folder(BEFORE);
      killed = wasKilled(dir, `step === ${step}`);
      const finished = finishFileChanges(dir);
      const isNew = contents(dir)['a.md'] === 'new a';
      expect(contents(dir), `step ${step}`).toEqual(isNew ? AFTER : BEFORE);
      outcomes.push(finished ? 'finished' : isNew ? 'done' : 'undone');
    }
    expect(outcomes.join(' ')).toMatch(/^(undone ){4,}(finished ){4,}(done ?)+$/);
  });

  test.each(['a.md', 'old/deep/b.md', 'new/b.md'])('an edit of %s is not overwritten', (name) => {
    const dir = folder(BEFORE);
    expect(wasKilled(dir, AFTER_COMMIT)).toBe(true);
    writeFiles(dir, { [name]: 'my edit' });
    const edited = contents(dir);
    expect(() => finishFileChanges(dir)).toThrow(new RegExp(`${name}: An interrupted .* has been edited since`));
    expect(contents(dir)).toEqual(edited);

    fs.rmSync(path.join(dir, name));
    expect(finishFileChanges(dir)).toBe(true);
    expect(contents(dir)).toEqual(AFTER);
  });

  test('edits of files that were already changed stay', () => {
    const dir = folder(BEFORE);
    expect(wasKilled(dir, "name === 'renameSync' && args[1].endsWith('new/b.md')")).toBe(true);
    const edits = { 'a.md': 'my edit', 'old/deep/b.md': 'b' };
    writeFiles(dir, edits);
    expect(finishFileChanges(dir)).toBe(true);
    expect(contents(dir)).toEqual({ ...AFTER, ...edits });
  });
});

test('what a live process is staging is left alone', async () => {
  const dir = folder(BEFORE);
  const child = spawn(process.execPath, program(dir, "String(args[0]).endsWith('journal.json.new')", 'SIGSTOP'));
  onTestFinished(() => child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  expect(finishFileChanges(dir)).toBe(false);
  await expect.poll(() => child.kill('SIGCONT') || child.exitCode, { timeout: 10_000 }).toBe(0);
  expect(contents(dir)).toEqual(AFTER);
});
