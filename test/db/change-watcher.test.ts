import { expect, onTestFinished, test } from 'vitest';
import { migrate } from '../../src/db/migrate.js';
import { CONTENT_TABLES } from '../../src/db/tables.js';
import { Site } from '../../src/site/site.js';
import { describeDialects } from '../support/databases.js';
import { put, serveSite, tree } from '../support/site.js';

describeDialects('an idle node', (dialect) => {
  test('notices tables that were dropped and made again with as many writes', async () => {
    const titled = (title) => tree({ 1: { en: { pageId: 'en', title } } });
    const { get, dir, database } = await serveSite({ dialect, rows: titled('Old'), config: { search: false } });
    expect((await get('/en')).body).toBe('<h1>Old</h1>');

    const other = await Site.open({ site: dir, database: database.url });
    onTestFinished(() => other.close());
    const tables = [...CONTENT_TABLES, 'changes', 'change_log', 'pagelookup_migrations'];
    await database.sql(tables.map((table) => `drop table cgiapp_${table}`).join(';'));
    await migrate(other.database);
    await put(other, titled('New'));
    await expect.poll(async () => (await get('/en')).body, { timeout: 10_000 }).toBe('<h1>New</h1>');
  });
});
