import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { htmlTemplateEngine } from '../../src/engines/html-template-engine.js';
import { serveSite, tree } from '../support/site.js';

const rows = tree({ 1: { en: 'en', template: 'mine.tmpl' } });
const shows = (get, text) => vi.waitFor(async () => expect((await get('/en')).body).toBe(text), { timeout: 10_000 });

test('a new file that comes before a loaded one of its name takes over', async () => {
  const files = { 'theme/mine.tmpl': 'the theme' };
  const { dir, get } = await serveSite({ rows, files, config: { templateParams: { path: ['theme'] } } });
  await shows(get, 'the theme');
  fs.writeFileSync(`${dir}/templates/mine.tmpl`, 'my own');
  await shows(get, 'my own');
});

test('a save while the template is being compiled is not missed', async () => {
  const engine = {
    async load(request) {
      const loaded = htmlTemplateEngine.load(request);
      await sleep(30);
      if (fs.readFileSync(loaded.files[0], 'utf8') === 'before') fs.writeFileSync(loaded.files[0], 'after');
      return loaded;
    },
  };
  const { get } = await serveSite({
    rows,
    files: { 'templates/mine.tmpl': 'before' },
    config: { engines: { '.tmpl': engine } },
  });
  expect((await get('/en')).body).toBe('before');
  await shows(get, 'after');
});
