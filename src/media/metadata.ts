import { kindOf } from './file-kinds.js';
import { gifMetadata } from './gif-metadata.js';

const PNG_SIGNATURE_BYTES = 8;
/** A PNG chunk has its length and type before its data, and a checksum after it. */
const PNG_FRAME_BYTES = 12;
const PNG_METADATA = /eXIf|tEXt|zTXt|iTXt|caBX/;

/**
 * What starts a block of EXIF, XMP, IPTC or text in each format. For JPEG these are the markers of comments and of
 * all application segments but those that say how to decode it. The whole file is searched, since phones append
 * further pictures. Pixels can match by chance, which only costs a copy that was not needed.
 */
const METADATA: Readonly<Record<string, RegExp>> = {
  jpg: /\xff[\xe1\xe3-\xed\xef\xfe]/,
  png: PNG_METADATA,
  webp: /EXIF|XMP /,
  avif: /Exif|application\/rdf\+xml/,
};

/** A raster image within an SVG file. The match is its base64, which may be broken into lines. */
export const EMBEDDED_IMAGE = /(?<=data:image\/(?:jpe?g|png|gif|webp|avif);base64,)[^"')<]+/gi;

export function embeddedBytes(base64: string): Buffer {
  return Buffer.from(base64.replace(/&#\w+;/g, ''), 'base64');
}

/** Whether this is an image that may tell where, when or with what it was taken. */
export function hasMetadata(bytes: Buffer): boolean {
  const extension = kindOf(bytes)?.extension ?? '';
  if (extension === 'gif') return gifMetadata(bytes).length > 0;
  if (extension !== 'svg') return METADATA[extension]?.test(bytes.toString('latin1')) ?? false;
  return (bytes.toString('latin1').match(EMBEDDED_IMAGE) ?? []).some((base64) => hasMetadata(embeddedBytes(base64)));
}

/** Drops a PNG's metadata without decoding it, which keeps its palette, its compression and its animation. */
export function pngWithoutMetadata(bytes: Buffer): Buffer {
  const kept = [bytes.subarray(0, PNG_SIGNATURE_BYTES)];
  for (let at = PNG_SIGNATURE_BYTES, type = ''; type !== 'IEND' && at + PNG_FRAME_BYTES <= bytes.length; ) {
    const end = at + PNG_FRAME_BYTES + bytes.readUInt32BE(at);
    type = bytes.toString('latin1', at + 4, at + 8);
    if (!PNG_METADATA.test(type)) kept.push(bytes.subarray(at, end));
    at = end;
  }
  return Buffer.concat(kept);
}

/** sharp reads only the first frame of an animated PNG, and does not tell that there are more. */
export function isAnimatedPng(bytes: Buffer): boolean {
  return bytes.subarray(0, bytes.indexOf('IDAT')).includes('acTL');
}
