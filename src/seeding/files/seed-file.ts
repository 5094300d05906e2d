import { isAscii, isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import iconv from 'iconv-lite';
import { messageOf, PageLookupError } from '../../errors.js';
import { decodeText } from '../../text/decode-text.js';
import { detectEncoding } from '../../text/detect-encoding.js';
import { checkCodePage } from './encoding/check-code-page.js';
import { chooseCodePage, type Sample, WESTERN } from './encoding/choose-code-page.js';
import { encodeLike } from './encoding/encode-like.js';
import { withLineEndsOf, withPlainLineEnds } from './encoding/line-ends.js';

const CHUNK_BYTES = 2 ** 20;

/**
 * What chooses the code page of a file that is not in Unicode: the language tags of the whole file, or a function
 * that tells which piece of it is in which language.
 */
export type Languages = readonly string[] | (() => Iterable<Sample>);

/** One file under `seeds/`, as it was when the folder was listed. */
export class SeedFile {
  readonly size: number;
  /** This text changes whenever the file does. */
  readonly stamp: string;
  /** The first read of a file that is not in Unicode sets this, and later reads use the same code page. */
  codePage: string | undefined;

  constructor(
    /** Where the file is, or the bytes that it is about to get. */
    private readonly content: string | Buffer,
    /** The path from the site's folder, which messages show. */
    readonly name: string,
    private readonly stats: fs.Stats,
  ) {
    this.size = typeof content === 'string' ? stats.size : content.length;
    this.stamp = stampOf(stats);
  }

  /** The file as it would be with these bytes. Nothing is written. */
  withBytes(bytes: Buffer): SeedFile {
    return new SeedFile(bytes, this.name, this.stats);
  }

  /** The same file, read with one character for each byte, to find its languages before its code page is known. */
  undecoded(): SeedFile {
    return Object.assign(new SeedFile(this.content, this.name, this.stats), { codePage: 'latin1' });
  }

  /** The file's bytes. Reading stops soon after the first `most` of them. */
  bytes(most: number): Buffer {
    const pieces: Buffer[] = [];
    for (const piece of this.pieces()) if (pieces.push(piece) * CHUNK_BYTES >= most) break;
    return Buffer.concat(pieces);
  }

  /** The file's text, with every line ending in "\n". */
  text(languages: Languages = []): string {
    return withPlainLineEnds(this.exactText(languages));
  }

  /** The file's text, with its own line ends. */
  exactText(languages: Languages = []): string {
    const bytes = this.bytes(this.size);
    if (detectEncoding(bytes).encoding === WESTERN) this.codePage ??= this.codePageOf(bytes, languages, true);
    return decodeText(bytes, { file: this.name, encoding: this.codePage });
  }

  /** The bytes for an edited copy of `text()`. The encoding, the line ends and every untouched line stay as they are. */
  rewritten(text: string): Buffer {
    return this.encoded(withLineEndsOf(this.exactText(), text));
  }

  /** The bytes for an edited copy of `exactText()`. */
  encoded(text: string): Buffer {
    return encodeLike(this.bytes(this.size), text, this.codePage, this.name);
  }

  /** The file in UTF-8, a piece at a time. A piece may end inside a character. */
  *chunks(languages: Languages = []): Generator<Buffer> {
    let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
    let [isFirst, isDecided] = [true, false];
    for (let bytes of this.pieces()) {
      if (isFirst) {
        const { encoding, bomLength } = detectEncoding(bytes, { partial: bytes.length < this.size });
        if (encoding.startsWith('utf-') && encoding !== 'utf-8') decoder = iconv.getDecoder(encoding);
        bytes = bytes.subarray(bomLength);
        isDecided = bomLength > 0 || decoder !== undefined;
      }
      // The first accent of a large file can come long after its start.
      if (!isDecided && !isAscii(bytes)) {
        isDecided = true;
        if (!isUtf8(bytes) && detectEncoding(bytes, { partial: bytes.length === CHUNK_BYTES }).encoding !== 'utf-8') {
          this.codePage ??= this.codePageOf(bytes, languages, isFirst);
          decoder = iconv.getDecoder(this.codePage);
        }
      }
      isFirst = false;
      yield decoder ? Buffer.from(decoder.write(bytes)) : bytes;
    }
  }

  private codePageOf(bytes: Buffer, languages: Languages, isStartOfFile: boolean): string {
    const samples =
      typeof languages === 'function'
        ? languages()
        : languages.map((lang) => ({ lang, raw: bytes.toString('latin1') }));
    const codePage = chooseCodePage(samples, this.name);
    checkCodePage(bytes, codePage, this.name, isStartOfFile);
    return codePage;
  }

  private *pieces(): Generator<Buffer> {
    const { content } = this;
    if (typeof content !== 'string') return yield content;
    const handle = this.attempt(() => fs.openSync(content, 'r'));
    try {
      for (let position = 0; position < this.size; position += CHUNK_BYTES) {
        const bytes = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, this.size - position));
        this.attempt(() => fs.readSync(handle, bytes, { position }));
        if (stampOf(fs.fstatSync(handle)) !== this.stamp) {
          throw new PageLookupError('FILE_UNREADABLE', 'It changed while it was read. Try again.', { file: this.name });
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
