import type { Languages } from './languages.js';

/** Only this many letters are tried in both cases, because each one doubles the number of spellings. */
const MAX_VARIED_LETTERS = 6;

/** Whether a path is in Turkish or Azerbaijani, where the capital of "i" is "İ", and that of "ı" is "I". */
export function hasTurkishCase(languages: Languages, path: string): boolean {
  return /^(tr|az)(-|$)/i.test(languages.ofPath(path)?.tag ?? '');
}

/** A path with everything after its language in lower case, by the rules of that language. */
export function lowerSlug(languages: Languages, path: string): string {
  const locale = hasTurkishCase(languages, path) ? 'tr' : 'en';
  return path.replace(/\/.*/s, (slug) => slug.toLocaleLowerCase(locale));
}

/** The spellings of a Turkish path in lower case in which some of the first letters "i" and "ı" are capitals. */
export function withTurkishCapitals(lower: string): string[] {
  let spellings = [lower];
  for (const { 0: letter, index } of [...lower.matchAll(/[iı]/g)].slice(0, MAX_VARIED_LETTERS)) {
    const capital = letter.toLocaleUpperCase('tr');
    spellings = spellings.flatMap((one) => [one, one.slice(0, index) + capital + one.slice(index + 1)]);
  }
  return [...spellings, lower.toLocaleUpperCase('tr')];
}
