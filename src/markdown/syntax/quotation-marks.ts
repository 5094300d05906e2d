/** The outer pair, the inner pair, and the languages that use them. Any other language gets the English marks. */
const STYLES: readonly (readonly [marks: string | string[], languages: string])[] = [
  ['„“‚‘', 'de cs sk sl et is lt bg'],
  ['„”«»', 'pl ro hu hr'],
  ['«»„“', 'ru uk be'],
  ['«»“”', 'es it ca el pt-pt'],
  ['«»‘’', 'no nb nn'],
  ['«»‹›', 'de-ch fa ar'],
  [['«\u00a0', '\u00a0»', '“', '”'], 'fr'],
  ['””’’', 'sv fi he'],
  ['»«›‹', 'da'],
  ['「」『』', 'ja zh-tw zh-hk zh-hant'],
];

/** The quotation marks of a language, in the form of markdown-it's option `quotes`. */
export function quotationMarks(tag: string): string | string[] {
  const parts = tag.toLowerCase().split('-');
  for (const wanted of [parts.slice(0, 2).join('-'), parts[0] ?? '']) {
    const style = STYLES.find(([, languages]) => languages.split(' ').includes(wanted));
    if (style) return style[0];
  }
  return '“”‘’';
}
