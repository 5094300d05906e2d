import fs from 'node:fs';
import { expect, test } from 'vitest';
import { SMALL_SITE, serveSite } from '../support/site.js';

test.each(['ezt', 'liquid', 'texthon'])('the page in docs/%s.md is served as printed', async (engine) => {
  const manual = fs.readFileSync(new URL(`../../docs/${engine}.md`, import.meta.url), 'utf8');
  const page = manual.split(/^```.*\n/m).find((block) => block.includes('<h1>'));
  const { get } = await serveSite({
    rows: { ...SMALL_SITE, structure: SMALL_SITE.structure.map((row) => ({ ...row, template: `page.${engine}` })) },
    files: { [`templates/page.${engine}`]: page, [`templates/parts/footer.${engine}`]: '' },
    config: { engines: { '.texthon': 'texthon' } },
  });
  expect((await get('/de')).body).toMatch(/^<h1>DE<\/h1>.*<a href="\/de\/kontakt">DE\/KONTAKT<\/a>/s);
});
