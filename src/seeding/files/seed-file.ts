import { isAscii, isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import iconv from 'iconv-lite';
import { messageOf, PageLookupError } from '../../errors.js';
import { decodeText } from '../../text/decode-text.js';
import { detectEncoding } from '../../text/detect-encoding.js';
import { checkWestern } from './check-western.js';

const CHUNK_BYTES = 2 ** 20;

/** One file under `seeds/`, as it was when the folder was listed. */
export class SeedFile {
  readonly size: number;
  /** Equal for as long as the file is. */
  readonly stamp: string;
  /** Known once it has been read. Other code pages cannot be told from this one, so the user should hear of it. */
  isWindows1252 = false;

  constructor(
    private readonly path: string,
    /** From the site's folder, for messages. */
    readonly name: string,
    stats: fs.Stats,
  ) {
    this.size = stats.size;
    this.stamp = stampOf(stats);
  }

  /** As it is, but no more than the first `most` bytes or a little over. */
  bytes(most: number): Buffer {
    const pieces: Buffer[] = [];
    for (const piece of this.pieces()) if (pieces.push(piece) * CHUNK_BYTES >= most) break;
    return Buffer.concat(pieces);
  }

  /** With every line ending in "\n". */
  text(): string {
    const bytes = this.bytes(this.size);
    this.isWindows1252 = detectEncoding(bytes).encoding === 'windows-1252';
    if (this.isWindows1252) checkWestern(bytes, this.name);
    return decodeText(bytes, { file: this.name }).replace(/(?<!\r)\r+\n|\r/g, '\n');
  }

  /** The file in UTF-8, a piece at a time. A piece may end inside a character. */
  *chunks(): Generator<Buffer> {
    let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
    let seen: 'nothing' | 'ascii' | 'utf-8' = 'nothing';
    for (let bytes of this.pieces()) {
      const isFirst = seen === 'nothing';
      if (isFirst) {
        const { encoding, bomLength } = detectEncoding(bytes, { partial: bytes.length < this.size });
        if (encoding.startsWith('utf-') && encoding !== 'utf-8') decoder = iconv.getDecoder(encoding);
        bytes = bytes.subarray(bomLength);
        seen = bomLength > 0 ? 'utf-8' : 'ascii';
      }
      // The first accent of a large file can come long after its start.
      if (!decoder && seen === 'ascii' && !isAscii(bytes)) {
        seen = 'utf-8';
        const partial = bytes.length === CHUNK_BYTES;
        this.isWindows1252 = !isUtf8(bytes) && detectEncoding(bytes, { partial }).encoding !== 'utf-8';
        if (this.isWindows1252) {
          checkWestern(bytes, this.name, isFirst);
          decoder = iconv.getDecoder('windows-1252');
        }
      }
      yield decoder ? Buffer.from(decoder.write(bytes)) : bytes;
    }
  }

  private *pieces(): Generator<Buffer> {
    const handle = this.attempt(() => fs.openSync(this.path, 'r'));
    try {
      for (let position = 0; position < this.size; position += CHUNK_BYTES) {
        const bytes = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, this.size - position));
        this.attempt(() => fs.readSync(handle, bytes, { position }));
        if (stampOf(fs.fstatSync(handle)) !== this.stamp) {
          throw new PageLookupError('FILE_UNREADABLE', 'It changed while it was read. Seed again.', {
            file: this.name,
          });
        }
        yield bytes;
      }
    } finally {
      fs.closeSync(handle);
    }
  }

  private attempt<T>(read: () => T): T {
    try {
      return read();
    } catch (cause) {
      throw unreadable(this.name, cause);
    }
  }
}

export function unreadable(file: string, cause: unknown): PageLookupError {
  return new PageLookupError('FILE_UNREADABLE', `It cannot be read: ${messageOf(cause)}`, { file, cause });
}

function stampOf({ ino, size, mtimeMs, ctimeMs }: fs.Stats): string {
  return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}
