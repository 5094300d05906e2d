const EXTENSION = 0x21;
const FRAME = 0x2c;
const COMMENT = 0xfe;
const APPLICATION = 0xff;
/** The applications whose blocks say how to show the image: its looping, and its colour profile. */
const NEEDED = /^(NETSCAPE|ANIMEXTS|ICCRGBG1)/;

/** Where a GIF has comments and other programs' data, such as XMP. `end` is the offset after a block. */
export function gifMetadata(bytes: Buffer): { start: number; end: number }[] {
  const paletteBytes = (flags = 0): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
  const found = [];
  let at = 13 + paletteBytes(bytes[10]);
  while (bytes[at] === EXTENSION || bytes[at] === FRAME) {
    const start = at;
    const label = bytes[at] === EXTENSION ? bytes[at + 1] : undefined;
    at += bytes[at] === FRAME ? 11 + paletteBytes(bytes[at + 9]) : 2;
    const isForeign = label === APPLICATION && !NEEDED.test(bytes.toString('latin1', at + 1, at + 9));
    // A block's data is a row of pieces, each with its length in front. An empty piece ends it.
    for (let length = bytes[at++]; length; length = bytes[at++]) at += length;
    if (label === COMMENT || isForeign) found.push({ start, end: at });
  }
  return found;
}

/** Drops those blocks without decoding the image, which keeps every frame as it is. */
export function gifWithoutMetadata(bytes: Buffer): Buffer {
  const blocks = gifMetadata(bytes);
  const between = blocks.map(({ start }, at) => bytes.subarray(blocks[at - 1]?.end ?? 0, start));
  return Buffer.concat([...between, bytes.subarray(blocks.at(-1)?.end ?? 0)]);
}
