import { hash } from 'node:crypto';
import { MAX_UPLOAD_BYTES } from '../../config/editor-config.js';
import { PageLookupError } from '../../errors.js';
import { isHeic, kindOf, kindOfStored } from '../../media/file-kinds.js';
import { type ImageSize, measure } from '../../media/images.js';

/** A file for the library. Its name is a hash of its bytes and the extension of its kind, so it never means another. */
export interface Upload {
  readonly name: string;
  readonly bytes: Buffer;
  /** What a download is called. */
  readonly filename?: string | undefined;
  readonly image?: ImageSize | undefined;
}

const MAX_STEM_LENGTH = 100;
const MAX_STEM_BYTES = 200;

/** Says why the library does not take a file. The editor words each `reason` in its user's language. */
export class UnfitFile extends PageLookupError {
  constructor(
    readonly reason: 'tooLarge' | 'tooManyPixels' | 'wrongType' | 'heic' | 'damaged',
    /** The message without the file's name. */
    readonly advice: string,
    file: string | undefined,
  ) {
    super(reason.startsWith('too') ? 'LIMIT_EXCEEDED' : 'CONTENT_INVALID', advice, { file });
  }
}

export const HEIC_ADVICE = 'Most browsers cannot show a HEIC photo. Export it as JPEG, and use that.';

export function checkBytes(size: number, maxBytes: number, file?: string): void {
  if (size <= maxBytes) return;
  const message = `The file is larger than ${Number((maxBytes / 1024 ** 2).toFixed(2))} MB. Make it smaller, or put it in public/.`;
  throw new UnfitFile('tooLarge', message, file);
}

/** Names a file by its content, and refuses the kinds that the library does not take. `file` is its path or name. */
export function checkUpload(bytes: Buffer, file?: string): Upload {
  checkBytes(bytes.length, MAX_UPLOAD_BYTES, file);
  const kind = kindOf(bytes);
  if (!kind && isHeic(bytes)) throw new UnfitFile('heic', HEIC_ADVICE, file);
  if (!kind) {
    const message = 'This is no PNG, JPEG, GIF, WebP, AVIF or SVG image, and no PDF, office, audio or video file.';
    throw new UnfitFile('wrongType', message, file);
  }
  // A photo's name often holds the time at which it was taken.
  const filename = file && kind.group !== 'raster' ? portableName(file, kind.extension) : undefined;
  return { name: `${hash('sha256', bytes).slice(0, 32)}.${kind.extension}`, bytes, filename };
}

/** Adds the size to a raster image, and refuses one that has too many pixels or a damaged header. */
export async function checkImage(upload: Upload, maxPixels: number, file?: string): Promise<Upload> {
  if (kindOfStored(upload.name)?.group !== 'raster') return upload;
  const image = await measure(upload.bytes);
  if (!image) throw damaged(file);
  if (image.pixels > maxPixels) {
    const [has, most] = [image.pixels, maxPixels].map((pixels) => pixels.toLocaleString('en'));
    const message = `The image has ${has} pixels, and media.maxPixels allows ${most}. Scale it down.`;
    throw new UnfitFile('tooManyPixels', message, file);
  }
  return { ...upload, image };
}

export function damaged(file: string | undefined): UnfitFile {
  return new UnfitFile('damaged', 'The image is damaged. Save or export it again.', file);
}

/** The last part of a path, as a name that every file system takes, with the extension that its content calls for. */
export function portableName(file: string, extension: string): string {
  const stem = file
    .toWellFormed()
    .normalize()
    .replace(/^.*[/\\]|\.[a-z\d]{2,4}$/gis, '')
    .replace(/[\p{Cc}\p{Bidi_Control}<>:"|?*]/gu, '_');
  const letters = [...stem].slice(0, MAX_STEM_LENGTH);
  while (Buffer.byteLength(letters.join('')) > MAX_STEM_BYTES) letters.pop();
  return `${letters.join('').trim() || 'file'}.${extension}`;
}
