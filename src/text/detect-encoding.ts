import { isUtf8 } from 'node:buffer';

export interface DetectedEncoding {
  /** A name that iconv-lite knows. */
  readonly encoding: string;
  /** How many bytes to skip at the start. */
  readonly bomLength: number;
}

export interface DetectOptions {
  /** What the user says the file is in. Only a byte-order mark overrules it. */
  readonly encoding?: string | undefined;
  /** The bytes are only the start of the file, so they may end inside a character. */
  readonly partial?: boolean;
}

// UTF-32LE comes before UTF-16LE, whose mark it starts with.
const BYTE_ORDER_MARKS = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
] as const;

const SAMPLE_BYTES = 65_536;

/** A byte-order mark decides, and then the stated encoding. Bytes that are neither UTF-16 nor UTF-8 are Windows-1252. */
export function detectEncoding(bytes: Uint8Array, { encoding, partial }: DetectOptions = {}): DetectedEncoding {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  if (marked) return { encoding: marked[0], bomLength: marked[1].length };
  if (encoding) return { encoding: /^utf-?8$/i.test(encoding) ? 'utf-8' : encoding, bomLength: 0 };

  const utf8 = isUtf8(partial ? withoutLastCharacter(bytes) : bytes);
  const utf16 = partial || bytes.length % 2 === 0 ? unmarkedUtf16(bytes.subarray(0, SAMPLE_BYTES), utf8) : undefined;
  return { encoding: utf16 ?? (utf8 ? 'utf-8' : 'windows-1252'), bomLength: 0 };
}

/** In UTF-16, every space, digit and line end has a zero byte, and always on the same side. */
function unmarkedUtf16(bytes: Uint8Array, couldBeUtf8: boolean): string | undefined {
  let even = 0;
  let odd = 0;
  for (let index = bytes.indexOf(0); index >= 0; index = bytes.indexOf(0, index + 1)) {
    if (index % 2 === 0) even++;
    else odd++;
  }
  const strays = couldBeUtf8 && bytes.length > 2 ? Math.max(1, bytes.length / 40) : 0;
  if (Math.max(even, odd) <= Math.max(strays, 2 * Math.min(even, odd))) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function withoutLastCharacter(bytes: Uint8Array): Uint8Array {
  const tail = bytes.subarray(-3);
  const lead = tail.findLastIndex((byte) => byte >= 0xc0);
  return lead < 0 ? bytes : bytes.subarray(0, bytes.length - tail.length + lead);
}
