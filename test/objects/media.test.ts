import { expect, test } from 'vitest';
import { checkUpload } from '../../src/content/uploads.js';
import { page, SEEDS, seeded } from '../seeding/seeded-site.js';
import { photo } from '../support/media.js';

const COVER = await photo(600, 300).png().toBuffer();
const URL = `/uploads/${checkUpload(COVER).name}`;

const image = (args) =>
  ['url', 'width', 'height', 'srcset'].map((key) => `<TMPL_VAR NAME="media.image(${args}).${key}">`).join('|');

function siteWith(template, keys = [], files = {}) {
  const seeds = {
    ...SEEDS,
    'pages/trip/index.en.md': page('Trip', ['id: 7', 'cover: cover.png', ...keys], '{{< figure cover.png >}}'),
    'pages/trip/cover.png': COVER,
  };
  return seeded(seeds, { files: { 'templates/page.tmpl': template, ...files } });
}

test('media.image describes an image of the library, and gives any other only a URL', async () => {
  const { get } = await siteWith(['cover', "'cover.png', 7", `'${URL}'`, "'/logo.png'"].map(image).join('\n'));
  const shown = `${URL}|600|300|${URL}.480.webp 480w, ${URL}.960.webp 600w`;
  expect((await get('/en/trip')).body.split('\n')).toEqual([shown, shown, shown, '/logo.png|||']);
  expect((await get('/en/contact')).body.split('\n')).toEqual(['|||', shown, shown, '/logo.png|||']);
});

test('a shortcode reaches the files beside its page', async () => {
  const files = {
    'templates/shortcodes/figure.tmpl':
      '<img src="<TMPL_VAR arg1>"><img src="<TMPL_VAR NAME="media.image(arg1).url">">',
  };
  const { get } = await siteWith('<TMPL_VAR body>', [], files);
  const { body } = await get('/en/trip');
  expect(body).toContain(`<img src="${URL}" width="600" height="300" loading="lazy" srcset=`);
  expect(body).toContain(`<img src="${URL}">`);
});

test("a site's own column called media keeps its name", async () => {
  const { get } = await siteWith('<TMPL_VAR media>', ['media: print']);
  expect((await get('/en/trip')).body).toBe('print');
});
