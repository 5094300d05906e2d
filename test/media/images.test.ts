import { expect, test } from 'vitest';
import { copyWidths } from '../../src/media/copy-widths.js';
import { cleanCopy, measure } from '../../src/media/images.js';
import { inertSvg } from '../../src/media/inert-svg.js';
import { mediaConfig } from '../../src/media/media-config.js';
import { animation, fromPhone, headerOf, photo, svg } from '../support/media.js';

const config = mediaConfig.parse({});

test.each(['jpeg', 'png', 'webp', 'avif'])('a %s photo is turned upright and loses its metadata', async (format) => {
  for (const [orientation, width, height] of [
    [6, 20, 30],
    [1, 30, 20],
  ]) {
    const original = await fromPhone(30, 20, format, orientation);
    expect((await headerOf(original)).exif.includes('Examplecam')).toBe(true);
    expect(await measure(original)).toMatchObject({ width, height });
    const clean = await cleanCopy(original, config.maxPixels);
    const header = await headerOf(clean);
    expect([header.width, header.height, header.exif, header.xmp]).toEqual([width, height, undefined, undefined]);
    expect(clean.includes('Examplecam')).toBe(false);
  }
});

test('a picture with no metadata keeps its bytes, but not one that has a photo appended', async () => {
  const plain = await photo(30, 20).jpeg().toBuffer();
  expect(await cleanCopy(plain, config.maxPixels)).toBe(plain);
  const appended = Buffer.concat([plain, await fromPhone(30, 20)]);
  expect((await cleanCopy(appended, config.maxPixels)).includes('Examplecam')).toBe(false);
});

test('an animation keeps its frames when it is cleaned', async () => {
  const original = await (await animation())
    .withMetadata({ orientation: 6 })
    .withExifMerge({ IFD0: { Make: 'Examplecam' } })
    .webp()
    .toBuffer();
  expect(await measure(original)).toEqual({ width: 600, height: 40, animated: true, pixels: 3 * 600 * 40 });
  const { pages, exif } = await headerOf(await cleanCopy(original, config.maxPixels));
  expect([pages, exif]).toEqual([3, undefined]);
});

test('a GIF loses its comments and its XMP, and nothing else', async () => {
  const gif = await (await animation()).gif().toBuffer();
  const blocks = Buffer.from('!\xfe\x0aExamplecam\0!\xff\x0bXMP DataXMP\x0aExamplecam\0;', 'latin1');
  expect(await cleanCopy(Buffer.concat([gif.subarray(0, -1), blocks]), config.maxPixels)).toEqual(gif);
});

test('a photo within an SVG file loses its metadata', async () => {
  const original = await fromPhone(30, 20);
  const holding = (base64) => svg(`<text>Ø</text><image href="data:image/jpeg;base64,${base64}"/>`);
  const inLines = original.toString('base64').replace(/.{76}/g, '$&&#10;');
  const clean = await cleanCopy(original, config.maxPixels);
  expect(await cleanCopy(holding(inLines), config.maxPixels)).toEqual(holding(clean.toString('base64')));
});

test.each([
  [100, 100, [480]],
  [960, 100, [480, 960]],
  [961, 100, [480, 960, 1600]],
  [4000, 3000, [480, 960, 1600, 2400]],
  [1000, 20_000, [480]],
  [10_000, 10_000, []],
])('an image of %i by %i has the copies %j', (width, height, widths) => {
  expect(copyWidths({ width, height, animated: false }, config)).toEqual(widths);
});

test('an SVG file that could run a script is wrapped as an image', () => {
  const plain = svg('<rect width="4" height="2"/>');
  expect(inertSvg(plain)).toBe(plain);
  for (const inside of ['<script>x()</script>', '<g\nonload="x()"/>', '<a href="javas&#99;ript:x()"/>']) {
    const href = `data:image/svg+xml;base64,${svg(inside).toString('base64')}`;
    expect(String(inertSvg(svg(inside)))).toBe(
      `${svg(`<image x="0" y="0" width="100%" height="100%" href="${href}"/>`)}\n`,
    );
  }
});
