import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';

/** iconv-lite is loaded on first use, because its tables are large and a site in UTF-8 never needs them. */
const iconv = (): typeof Iconv => createRequire(import.meta.url)('iconv-lite');

const isUtf8 = (charset: string): boolean => /^utf-?8$/i.test(charset);

export function isCharset(charset: string): boolean {
  return isUtf8(charset) || (/^(?!hex$|base64$)[\w.:-]+$/i.test(charset) && iconv().encodingExists(charset));
}

/** Encodes HTML. A character that the charset lacks becomes a character reference, so that nothing is lost. */
export function encodeHtml(html: string, charset: string): Buffer {
  if (charset === 'utf-8' || isUtf8(charset)) return Buffer.from(html);
  const { encode, decode } = iconv();
  const spelled = new Map<string, string>();
  const fitting = html.replace(/\P{ASCII}/gu, (character) => {
    if (!spelled.has(character)) {
      const fits = decode(encode(character, charset), charset) === character;
      spelled.set(character, fits ? character : `&#${character.codePointAt(0)};`);
    }
    return spelled.get(character) ?? character;
  });
  return encode(fitting, charset);
}
