import { libraries } from '../libraries.js';

/** Longer code is left plain, because some grammars take a time that grows with the square of its length. */
const MAX_CHARACTERS = 20_000;
const LONG_LINE = /^.{1001}/m;
const PLAIN = /^(|text|txt|plain|plaintext|none)$/i;

/** Code as HTML with highlight.js's classes. The empty string tells markdown-it to print it plain. */
export function highlight(code: string, info: string): string {
  const [language = ''] = info.split('{');
  if (PLAIN.test(language) || code.length > MAX_CHARACTERS || LONG_LINE.test(code)) return '';
  const highlighter = libraries.highlighter();
  return highlighter.getLanguage(language) ? highlighter.highlight(code, { language, ignoreIllegals: true }).value : '';
}
