import fs from 'node:fs';
import { expect, test } from 'vitest';
import { MAX_UPLOAD_BYTES } from '../../src/config/editor-config.js';
import { checkUpload, storeUpload } from '../../src/content/uploads.js';
import { exportSite } from '../../src/exporting/export-site.js';
import { dump } from '../../src/seeding/dumping/dump.js';
import { formatReport } from '../../src/seeding/seed-report.js';
import { describeDialects } from '../support/databases.js';
import { folder } from '../support/folder.js';
import { SEEDS, seeded, siteWith } from './seeded-site.js';

const GIF = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64');
const upload = checkUpload(GIF);

describeDialects('an uploaded image', (dialect) => {
  test('is carried by dump, seed and export', async () => {
    const first = await seeded(SEEDS, { dialect });
    await first.site.content.write((edit) => storeUpload(edit.queries, upload));
    const second = await siteWith({}, { dialect });
    expect((await dump(first.site, { out: `${second.dir}/seeds` })).counts.uploads).toBe(1);

    expect(formatReport(await second.seed())).toContain('1 media file');
    expect(formatReport(await second.seed())).toBe('Nothing to change.');
    expect((await second.get(`/uploads/${upload.name}`)).rawPayload).toEqual(GIF);
    const out = folder();
    await exportSite(second.site, out);
    expect(fs.readFileSync(`${out}/uploads/${upload.name}`)).toEqual(GIF);
  });
});

test('an image under another name is stored, and its address is told', async () => {
  const { report } = await seeded({ ...SEEDS, 'uploads/dot.gif': GIF, 'uploads/.DS_Store': 'x' });
  expect(report.warnings).toEqual([expect.stringContaining(`/uploads/${upload.name}`)]);
});

test('what is of no known kind, or too large, stops the seed', async () => {
  const large = Buffer.concat([GIF, Buffer.alloc(MAX_UPLOAD_BYTES)]);
  const { refusal, rows } = await siteWith({
    ...SEEDS,
    'uploads/a.png': '<html>',
    'uploads/b.gif': large,
  });
  expect((await refusal()).message).toMatch(/uploads\/a\.png: This is no PNG.*\n.*uploads\/b\.gif: The file is larger/);
  expect(await rows('pages')).toEqual([]);
});
