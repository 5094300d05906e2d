/** The texts that someone typed into a form, which `typed-texts.tmpl` shows so that they are not lost. */
export function typedTexts(typed: Iterable<[string, string]> = []): { name: string; text: string }[] {
  return [...typed].flatMap(([name, text]) => (name.startsWith('_') || text === '' ? [] : { name, text }));
}
