import iconv from 'iconv-lite';
import { PageLookupError } from '../../../errors.js';
import { nameOfCodePage, WESTERN } from './choose-code-page.js';

const SAMPLE_BYTES = 65_536;
const NOT_ASCII = /[^\0-\x7f]/g;
const UTF8 = /[\xc2-\xc5\xce-\xd1\xd7-\xd9][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
/** Matches four bytes in a row that are no Western punctuation, a byte that Windows-1252 lacks, or kana of Shift_JIS. */
const NOT_WESTERN =
  /[\x81-\x83\x86-\x90\x98-\x9f\xa1-\xaa\xac-\xba\xbc-\xff]{4,}|[\x81\x8d\x8f\x90\x9d].|(?:\x83.){2,}/gs;
/** What text looks like when it is read in the wrong code page. */
const GARBLED = [
  // A long run of accented Latin letters.
  /(?:(?![a-zA-Z])\p{sc=Latin}){5,}/gu,
  // A letter of another script in a Latin word. A letter after a backslash is an escape, such as \n.
  /(?<=(?<!\\)[a-zA-Z])[^\P{L}\p{sc=Latin}]|[^\P{L}\p{sc=Latin}](?=[a-zA-Z])/gu,
  // A word whose small letters and capitals are swapped, as KOI8 gives.
  /(?![a-z])\p{Ll}(?:(?![A-Z])\p{Lu}){2,}/gu,
];

/** Refuses bytes that are plainly not in `codePage`, so that they are not seeded as gibberish. */
export function checkCodePage(bytes: Buffer, codePage: string, file: string, isStartOfFile: boolean): void {
  const start = bytes.findIndex((byte) => byte > 0x7f);
  const raw = bytes.toString('latin1', start, start + SAMPLE_BYTES);
  const refusal = (message: string, index: number): PageLookupError => {
    const line = isStartOfFile ? bytes.toString('latin1', 0, start + index).split('\n').length : undefined;
    return new PageLookupError('FILE_ENCODING', message, { file, line });
  };

  const strays = raw.replace(UTF8, (sequence) => '?'.repeat(sequence.length));
  if ((raw.match(UTF8)?.length ?? 0) >= countNotAscii(strays)) {
    const message = 'The file is UTF-8, but one character is not. Type it again, and save the file as UTF-8.';
    throw refusal(message, Math.max(0, strays.search(NOT_ASCII)));
  }

  const text = iconv.decode(bytes.subarray(Math.max(0, start - 2), start + SAMPLE_BYTES), codePage);
  const suspect = codePage === WESTERN ? raw.match(NOT_WESTERN) : GARBLED.flatMap((sign) => text.match(sign) ?? []);
  if (3 * countNotAscii(suspect?.join('') ?? '') > countNotAscii(raw)) {
    const cause = `it is not UTF-8, and it does not read as ${nameOfCodePage(codePage)} either`;
    throw refusal(`The file is in a code page that cannot be told from its languages: ${cause}. Save it as UTF-8.`, 0);
  }
}

function countNotAscii(text: string): number {
  return text.match(NOT_ASCII)?.length ?? 0;
}
