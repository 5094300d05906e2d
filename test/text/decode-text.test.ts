import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { decodeText } from '../../src/text/decode-text.js';
import { detectEncoding } from '../../src/text/detect-encoding.js';

const decode = (bytes, encoding?) => decodeText(bytes, { file: 'a.txt', encoding });

describe('decodeText', () => {
  const text = 'Grüße, “naïve” €5\r\nline two\n';

  it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
    'reads %s by its mark, whatever is stated',
    (encoding) => {
      expect(decode(iconv.encode(text, encoding, { addBOM: true }), 'latin1')).toBe(text);
    },
  );

  it.each(['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'])('recognises %s without a mark', (encoding) => {
    expect(decode(iconv.encode(text, encoding, { addBOM: false }))).toBe(text);
  });

  it('recognises UTF-16 that has few Latin letters', () => {
    const japanese = `${'東京の天気は晴れです。'.repeat(5)}\n`;
    expect(decode(Buffer.from(japanese, 'utf16le'))).toBe(japanese);
  });

  it('is not misled by an empty file, a stray zero or a view into a larger buffer', () => {
    expect(decode(new Uint8Array())).toBe('');
    expect(decode(Buffer.from(`${'a'.repeat(99)}\0`))).toBe(`${'a'.repeat(99)}\0`);
    expect(decode(Buffer.from('a\0bc'))).toBe('a\0bc');
    expect(decode(new TextEncoder().encode('abcd').subarray(1, 3))).toBe('bc');
  });

  it('follows the stated encoding', () => {
    expect(decode(iconv.encode('日本', 'shift_jis'), 'Shift_JIS')).toBe('日本');
  });

  it('refuses an unknown encoding, and names the line that is not the UTF-8 it should be', () => {
    const refusal = (more) => expect.objectContaining({ code: 'FILE_ENCODING', file: 'a.txt', ...more });
    expect(() => decode(Buffer.from('a'), 'klingon')).toThrow(refusal({}));
    expect(() => decode(Buffer.from('ok\nGrüße', 'latin1'), 'UTF8')).toThrow(refusal({ line: 2 }));
  });
});

describe('detectEncoding', () => {
  it('lets the start of a stream end inside a character', () => {
    const start = Buffer.from('ab😀').subarray(0, 5);
    expect(detectEncoding(start, { partial: true })).toEqual({ encoding: 'utf-8', bomLength: 0 });
    expect(detectEncoding(start).encoding).toBe('windows-1252');
  });
});
