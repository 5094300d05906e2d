import { PageLookupError } from '../../errors.js';

const SAMPLE_BYTES = 65_536;
const HIGH = /[\x80-\xff]/g;
const UTF8 = /[\xc2-\xc5\xce-\xd1\xd7-\xd9][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
/** Four in a row that are no Western punctuation; a byte that Windows-1252 lacks; two kana of Shift_JIS. */
const EASTERN = /[\x81-\x83\x86-\x90\x98-\x9f\xa1-\xaa\xac-\xba\xbc-\xff]{4,}|[\x81\x8d\x8f\x90\x9d].|(?:\x83.){2,}/gs;

/** Refuses bytes that are not UTF-8 and plainly not Windows-1252 either, rather than seed them as gibberish. */
export function checkWestern(bytes: Buffer, file: string, isStartOfFile = true): void {
  const start = bytes.findIndex((byte) => byte > 0x7f);
  const text = bytes.toString('latin1', start, start + SAMPLE_BYTES);
  const high = (part: string): number => part.match(HIGH)?.length ?? 0;
  const lineAt = (index: number): number | undefined =>
    isStartOfFile ? bytes.toString('latin1', 0, start + index).split('\n').length : undefined;

  const strays = text.replace(UTF8, (sequence) => '?'.repeat(sequence.length));
  if ((text.match(UTF8)?.length ?? 0) >= high(strays)) {
    const message = 'The file is UTF-8, but one character is not. Type it again, and save the file as UTF-8.';
    throw new PageLookupError('FILE_ENCODING', message, { file, line: lineAt(Math.max(0, strays.search(HIGH))) });
  }
  if (3 * high(text.match(EASTERN)?.join('') ?? '') > high(text)) {
    const message =
      'The file is in a code page that cannot be told, such as Shift_JIS or Windows-1251. Save it as UTF-8.';
    throw new PageLookupError('FILE_ENCODING', message, { file, line: lineAt(0) });
  }
}
