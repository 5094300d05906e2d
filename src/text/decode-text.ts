import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { PageLookupError } from '../errors.js';
import { detectEncoding } from './detect-encoding.js';

export interface DecodeOptions {
  /** The name that errors show. */
  readonly file: string | undefined;
  /** The encoding to use if the file has no byte-order mark. */
  readonly encoding?: string | undefined;
}

/** The text of a file as people save it, without its byte-order mark. Line ends stay as they are. */
export function decodeText(bytes: Uint8Array, { file, encoding: stated }: DecodeOptions): string {
  const { encoding, bomLength } = detectEncoding(bytes, { encoding: stated });
  const body = Buffer.from(bytes.buffer, bytes.byteOffset + bomLength, bytes.length - bomLength);
  if (encoding === 'utf-8') return decodeUtf8(body, file);

  // The library is loaded on first use, because its tables cost start-up time and most sites never need them.
  const iconv: typeof Iconv = createRequire(import.meta.url)('iconv-lite');
  if (!iconv.encodingExists(encoding)) {
    const message = `"${encoding}" is not a known encoding. Use a name such as utf-8, windows-1252 or shift_jis.`;
    throw new PageLookupError('FILE_ENCODING', message, { file });
  }
  return iconv.decode(body, encoding);
}

function decodeUtf8(bytes: Buffer, file: string | undefined): string {
  if (isUtf8(bytes)) return bytes.toString();
  const lines = bytes.toString('latin1').split('\n');
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
  const message = 'The file is said to be UTF-8, but this line is not. Save it as UTF-8, or state its real encoding.';
  throw new PageLookupError('FILE_ENCODING', message, { file, line });
}
