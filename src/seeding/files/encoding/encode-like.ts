import iconv from 'iconv-lite';
import { PageLookupError } from '../../../errors.js';
import { detectEncoding } from '../../../text/detect-encoding.js';
import { nameOfCodePage } from './choose-code-page.js';
import { splitLines } from './line-ends.js';

/** Encodes `text` as `original` is encoded: in its `codePage` if it has one, and with its byte-order mark. */
export function encodeLike(original: Buffer, text: string, codePage: string | undefined, file: string): Buffer {
  if (codePage === undefined) {
    const { encoding, bomLength } = detectEncoding(original);
    return Buffer.concat([original.subarray(0, bomLength), iconv.encode(text, encoding, { addBOM: false })]);
  }
  // A byte that the code page does not define cannot be encoded again, so untouched lines are copied.
  const lines = splitLines(original.toString('latin1')).map((line) => Buffer.from(line, 'latin1'));
  const untouched = new Map(lines.map((bytes) => [iconv.decode(bytes, codePage), bytes]));
  return Buffer.concat(splitLines(text).map((line) => untouched.get(line) ?? encodeLine(line, codePage, file)));
}

function encodeLine(line: string, codePage: string, file: string): Buffer {
  const bytes = iconv.encode(line, codePage);
  if (iconv.decode(bytes, codePage) === line) return bytes;
  const lost = [...line].find((character) => iconv.decode(iconv.encode(character, codePage), codePage) !== character);
  const cause = `The file is saved in ${nameOfCodePage(codePage)}, which has no "${lost}"`;
  throw new PageLookupError('FILE_ENCODING', `${cause}. Save it as UTF-8, and try again.`, { file });
}
