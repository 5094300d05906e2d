import { cached } from '../languages/cached.js';

/** Month names are looked for in these languages, whatever the language of the text. */
const COMMON_LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt'];

/** The number of the month whose name starts with this lower-case word. `language` is tried before the common ones. */
export function monthNamed(word: string, language = 'en'): number | undefined {
  for (const tag of new Set([language, ...COMMON_LANGUAGES])) {
    const fits = monthNames(tag).map((forms) => forms.some((name) => name.startsWith(word)));
    if (fits.filter(Boolean).length === 1) return fits.indexOf(true) + 1;
  }
  return undefined;
}

/** Each month has two forms, since some languages inflect its name within a date: "март", but "5 марта". */
const monthNames = cached((tag: string): string[][] => {
  const formats = [undefined, 'numeric' as const].map(
    (day) => new Intl.DateTimeFormat(tag, { day, month: 'long', calendar: 'gregory', timeZone: 'UTC' }),
  );
  return Array.from({ length: 12 }, (_, month) =>
    formats
      .flatMap((format) => format.formatToParts(Date.UTC(2000, month)))
      .flatMap(({ type, value }) => (type === 'month' ? value.toLowerCase() : [])),
  );
});
