import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { joinLivePages } from '../../src/search/search-tables.js';
import { cli } from '../support/cli.js';
import { openSite } from '../support/site.js';
import { searching } from './support.js';

async function migrated({ id = 'integer', column = 'body', config = {} }) {
  const adopt = `create table cgiapp_structure (internalId ${id}, template text);
    create table cgiapp_pages (pageId text, lang text, internalId ${id}, title text, ${column} text);
    insert into cgiapp_structure values ('1', 'page.tmpl');
    insert into cgiapp_pages values ('en/a', 'en', '1', 'Caf&eacute;', '<p class="lead"><a href="/secret">Tea</a> &amp; cr&egrave;me')`;
  const opened = await openSite({ adopt, files: { 'pagelookup.config.json': JSON.stringify(config) } });
  const { stderr } = await cli('migrate', '--site', opened.dir, '--database', opened.database.url);
  opened.site.content.expire();
  return { ...searching(opened), stderr };
}

test.each(['none', 0])('a site whose default_escape is %s has HTML in every field', async (escaping) => {
  const { result, found } = await migrated({ config: { templateParams: { default_escape: escaping } } });
  expect((await result('cafe creme')).hits).toMatchObject([
    { title: 'Café', snippet: 'Tea &amp; <strong>crème</strong>' },
  ]);
  expect([await found('secret'), await found('lead')]).toEqual([[], []]);
});

test('on a site that escapes, the same is text, as its pages show it', async () => {
  expect(await (await migrated({})).found('secret')).toEqual(['en/a']);
});

test.each([
  [{}, /^Warning: No page has the field "body".*search\.fields\.\n$/],
  [{ search: { fields: ['title', 'contnet'] } }, /^Warning: No page has the field "contnet".*"content"\?\n$/],
  [{ search: { fields: ['title', 'Content'] } }, /^$/],
])('migrate says which searched field no page has: %j', async (config, warning) => {
  expect((await migrated({ column: 'content', config })).stderr).toMatch(warning);
});

test.each(['integer', 'varchar(9)', ''])(
  'a page is reached through an index when its id is of type "%s"',
  async (id) => {
    const { site, found } = await migrated({ id });
    expect(await found('tea')).toEqual(['en/a']);
    const { db, schema } = await site.database.inspect();
    const { rows } =
      await sql`explain query plan select 1 from ${sql.table('search_queue')} as q ${joinLivePages(schema, 'q')}`.execute(
        db,
      );
    expect(rows.map(({ detail }) => detail)).toContainEqual(expect.stringMatching(/^SEARCH p .*internalId=\?/));
  },
);
