import { Readable } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { verifyPassword } from '../../src/editor/accounts/passwords.js';
import { Client } from '../editor/client.js';
import { cli } from '../support/cli.js';
import { describeDialects, plainSql } from '../support/databases.js';
import { folder } from '../support/folder.js';
import { openSite, serveSite } from '../support/site.js';

/** Runs `pagelookup user` with this on standard input. */
async function user({ dir, database }, args, input = '', isTTY = false) {
  const stdin = Object.assign(Readable.from([Buffer.from(input)]), { isTTY });
  const spy = vi.spyOn(process, 'stdin', 'get').mockReturnValue(stdin);
  const flags = ['--site', dir, ...(database ? ['--database', database.url] : [])];
  return cli('user', ...args.split(' '), ...flags).finally(() => spy.mockRestore());
}

describeDialects('pagelookup user', (dialect) => {
  test('adds, lists, changes and removes users of a running site', async () => {
    const site = await serveSite({ dialect });
    expect(await user(site, 'list')).toMatchObject({
      code: 0,
      stdout: '',
      stderr: expect.stringContaining('no users'),
    });
    expect((await user(site, 'add Zoë', 'first password\n')).stdout).toBe('Added zoë. The editor is at /admin.\n');
    const client = new Client(site.app);
    expect((await client.logIn('zoe\u0308', 'first password')).url).toBe('/admin');
    expect((await user(site, 'list')).stdout).toBe('zoë\n');

    await user(site, 'passwd zoë', 'second password');
    expect((await client.logIn('zoë', 'first password')).status).toBe(401);
    expect((await client.logIn('zoë', 'second password')).url).toBe('/admin');
    expect((await user(site, 'remove zoë')).stdout).toContain('the editor is off');
    expect((await client.open('/admin')).status).toBe(404);
  });
});

test.each([
  ['a Windows line end', ' pässword 1 \r\n'],
  ['a byte-order mark', '\ufeff pässword 1 \n'],
  ['UTF-16', Buffer.from('\ufeff pässword 1 \r\n', 'utf16le')],
  ['a decomposed accent', ' pa\u0308ssword 1 '],
])('a password with %s is read like the clean one, into a database that is made for it', async (_, input) => {
  const dir = folder();
  await user({ dir }, 'add ana', input);
  const [{ password }] = await plainSql(`sqlite:${dir}/site.db`, 'select password from cgiapp_editor_users');
  expect(password).toMatch(/^scrypt\$32768\$8\$3\$/);
  expect(await verifyPassword(' pässword 1 ', password)).toBe(true);
});

test('a terminal is asked twice, and shows nothing of the password', async () => {
  const site = await openSite();
  expect((await user(site, 'add ana', 'long enough\rdifferent\r', true)).stderr).toContain('passwords differ');
  expect((await user(site, 'add ana', '', true)).stderr).toContain('No password was given');
  const added = await user(site, 'add ana', 'long enough\rlong enough\r', true);
  expect(added).toMatchObject({ code: 0, stderr: 'Password: \nPassword again: \n' });
});

test('mistakes are named', async () => {
  const site = await openSite();
  await user(site, 'add ana', 'long enough');
  const mistakes = [
    ['add ANA', 'long enough', 'exists already'],
    ['add bo', 'short', '8 to 1000 characters'],
    ['add bo', '', '8 to 1000 characters'],
    ['add <bo>', 'long enough', "cannot be a user's name"],
    ['passwd bo', 'long enough', 'no user "bo"'],
    ['remove bo', '', 'no user "bo"'],
  ];
  for (const [args, input, message] of mistakes) {
    expect(await user(site, args, input)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  }
  expect((await user(site, 'add')).code).toBe(2);
  expect((await user(site, 'list')).stdout).toBe('ana\n');
});

test('an adopted database is left alone', async () => {
  const site = await openSite({ adopt: 'create table cgiapp_pages (pageId, lang, internalId)' });
  expect(await user(site, 'add ana', 'long enough')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('pagelookup migrate'),
  });
  expect(await site.database.sql('select name from sqlite_schema')).toEqual([{ name: 'cgiapp_pages' }]);
});

test('only the start of standard input is read', async () => {
  const { dir, database } = await serveSite();
  const endless = Readable.from(
    (function* () {
      for (;;) yield Buffer.from('a long enough password\n'.repeat(100));
    })(),
  );
  const spy = vi.spyOn(process, 'stdin', 'get').mockReturnValue(endless);
  const added = await cli('user', 'add', 'ana', '--site', dir, '--database', database.url).finally(() =>
    spy.mockRestore(),
  );
  expect(added).toMatchObject({ code: 0, stderr: '' });
});
