import sharp from 'sharp';

export const PDF = Buffer.from('%PDF-1.7\n%%EOF\n');
export const svg = (inside = '') =>
  Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 2">${inside}</svg>`);

/** A sharp pipeline for a picture of one colour. */
export const photo = (width, height, background = 'teal') =>
  sharp({ create: { width, height, channels: 3, background } });

/** A picture as a phone saves it: on its side, with the camera's name and its position. */
export const fromPhone = (width, height, format = 'jpeg', orientation = 6) =>
  photo(width, height)
    .withMetadata({ orientation })
    .withExifMerge({ IFD0: { Make: 'Examplecam' }, IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '60/1 23/1 0/1' } })
    .withXmp('<x:xmpmeta xmlns:x="adobe:ns:meta/">Examplecam</x:xmpmeta>')
    .toFormat(format)
    .toBuffer();

export async function animation() {
  const frames = await Promise.all(['red', 'blue', 'lime'].map((colour) => photo(600, 40, colour).png().toBuffer()));
  return sharp(frames, { join: { animated: true } });
}

export const headerOf = (bytes) => sharp(bytes).metadata();
