import { expect, test } from 'vitest';
import { migrate } from '../../src/db/migrate.js';
import { describeDialects } from '../support/databases.js';
import { perlSite } from '../support/perl-site.js';
import { serveSite } from '../support/site.js';
import { addAna, Client } from './client.js';

const HOME = '/admin/pages/0/edit/en';

describeDialects('a migrated database of the Perl module', (dialect) => {
  test('is edited with the types that its columns have', async () => {
    const { site, app, get } = await serveSite({ dialect, adopt: perlSite(dialect) });
    await migrate(site.database);
    await addAna(site);
    const ana = new Client(app);
    const tree = await ana.logIn();
    expect((await tree.follow('2 subpages')).text).toMatch(/Nine.*Ten/);
    expect((await ana.submit(HOME)).text).toContain('There was nothing to save.');

    const wrong = { 'column:price': '1,5', 'column:opens': '2025-02-30', 'column:open_now': 'yes' };
    const refused = await ana.submit(HOME, wrong);
    for (const name of Object.keys(wrong)) expect(refused.errorAt(name)).toContain('must be');
    const right = { 'column:price': '1.25', 'column:opens': '2025-02-28', 'column:open_now': '0' };
    const saved = await refused.submit(right);
    expect(saved.text).toContain('Saved.');
    expect(saved.fields).toMatchObject({ ...right, 'column:serial': '9007199254740993' });

    await ana.submit('/admin/pages/new?under=0', { title: 'New', body: '*Hi*', status: 'published' });
    await ana.submit('/admin/pages/0/delete', {}, 'page');
    await ana.submit('/admin/trash', {}, 'restore:4');
    expect((await get('/en/Home/new')).body).toBe('<h1>New</h1><p><em>Hi</em></p>\n');
  });
});
