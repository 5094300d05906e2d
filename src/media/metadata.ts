import { kindOf } from './file-kinds.js';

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
  gif: /XMP DataXMP/,
  webp: /EXIF|XMP /,
  avif: /Exif|application\/rdf\+xml/,
};

/** Whether this is a raster image that may tell where, when or with what it was taken. */
export function hasMetadata(bytes: Buffer): boolean {
  return METADATA[kindOf(bytes)?.extension ?? '']?.test(bytes.toString('latin1')) ?? false;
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
