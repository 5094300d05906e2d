import type { Sharp, SharpOptions } from 'sharp';
import { kindOf } from './file-kinds.js';
import { gifWithoutMetadata } from './gif-metadata.js';
import { EMBEDDED_IMAGE, embeddedBytes, hasMetadata, isAnimatedPng, pngWithoutMetadata } from './metadata.js';

/** The size of a raster image when it stands upright. For an animation it is that of one frame. */
export interface ImageSize {
  readonly width: number;
  readonly height: number;
  readonly animated: boolean;
}

/** A whole photo is encoded a second time only to turn it or to clean it, so little should be lost. */
const FULL_SIZE_QUALITY = 88;

/** sharp is loaded on first use. It works on threads of its own, and writes no metadata unless it is told to. */
async function open(bytes: Buffer, options: SharpOptions): Promise<Sharp> {
  const { default: sharp } = await import('sharp');
  // Its cache would keep whole decoded images in memory, and none is decoded often.
  sharp.cache(false);
  return sharp(bytes, { autoOrient: true, failOn: 'none', ...options });
}

/** Reads only the header, and gives nothing if that is damaged. `pixels` is the most that a copy has to decode. */
export async function measure(bytes: Buffer): Promise<(ImageSize & { readonly pixels: number }) | undefined> {
  const image = await open(bytes, { limitInputPixels: false });
  const header = await image.metadata().catch(() => undefined);
  if (!header) return undefined;
  const { autoOrient, format, pages = 1 } = header;
  const { width, height } = pages > 1 ? header : autoOrient;
  const animated = pages > 1 || (format === 'png' && isAnimatedPng(bytes));
  return { width, height, animated, pixels: width * height * (format === 'webp' && hasMetadata(bytes) ? pages : 1) };
}

/** Whether the image can be decoded to its end. */
export async function isWhole(bytes: Buffer, maxPixels: number): Promise<boolean> {
  const image = await open(bytes, { limitInputPixels: maxPixels, failOn: 'truncated', autoOrient: false });
  const tiny = await image
    .resize(8, 8, { fit: 'fill' })
    .raw()
    .toBuffer()
    .catch(() => undefined);
  return tiny !== undefined;
}

/** The image in its own format and size, upright and without metadata. */
export async function cleanCopy(bytes: Buffer, maxPixels: number): Promise<Buffer> {
  if (!hasMetadata(bytes)) return bytes;
  const extension = kindOf(bytes)?.extension;
  if (extension === 'svg') return cleanSvg(bytes, maxPixels);
  if (extension === 'gif') return gifWithoutMetadata(bytes);
  const { format, orientation = 1, pages = 1 } = await (await open(bytes, { limitInputPixels: false })).metadata();
  if (format === 'png' && orientation === 1) return pngWithoutMetadata(bytes);

  // sharp cannot turn an animation.
  const image = await open(bytes, { limitInputPixels: maxPixels, animated: pages > 1, autoOrient: pages === 1 });
  // To optimise its coding, the JPEG encoder would hold the whole image in memory a second time.
  if (format === 'jpeg') image.jpeg({ quality: FULL_SIZE_QUALITY, optimiseCoding: false });
  if (format === 'webp') image.webp({ quality: FULL_SIZE_QUALITY });
  if (format === 'heif') image.avif({ effort: 1 });
  return image.toBuffer();
}

/** Drawing programs embed a photo whole, with its metadata. */
async function cleanSvg(bytes: Buffer, maxPixels: number): Promise<Buffer> {
  const text = bytes.toString('latin1');
  const cleaned: string[] = [];
  for (const base64 of text.match(EMBEDDED_IMAGE) ?? []) {
    cleaned.push((await cleanCopy(embeddedBytes(base64), maxPixels)).toString('base64'));
  }
  return Buffer.from(
    text.replace(EMBEDDED_IMAGE, () => cleaned.shift() ?? ''),
    'latin1',
  );
}

/** The image as WebP, upright, without metadata, and at most `width` pixels wide. */
export async function webpCopy(bytes: Buffer, width: number, maxPixels: number): Promise<Buffer> {
  const image = await open(bytes, { limitInputPixels: maxPixels });
  return image.resize({ width, withoutEnlargement: true }).webp().toBuffer();
}
