/** Splits a path under `seeds/pages/` into the language that its top folder names, if any, and the rest. */
export function splitLanguageFolder<Language>(
  file: string,
  find: (tag: string) => Language | undefined,
): { language: Language | undefined; path: string } {
  const slash = file.indexOf('/');
  const language = slash > 0 ? find(file.slice(0, slash)) : undefined;
  return { language, path: language === undefined ? file : file.slice(slash + 1) };
}
