/** What someone wrote into a form, for `typed-texts.tmpl`. */
export function typedTexts(typed: Iterable<[string, string]> = []): { name: string; text: string }[] {
  return [...typed].flatMap(([name, text]) => (name.startsWith('_') || text === '' ? [] : { name, text }));
}
