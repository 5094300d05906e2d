import type { WordFolder } from '../../text/word-folder.js';

/** A title's words are indexed once more behind this mark. A column filter would read every position in every body. */
export const IN_TITLE = '§';

/** What `search_words` is given for a page. */
export function columnsOf(
  { title, rest }: { readonly title: string; readonly rest: string },
  folder: WordFolder,
): [heading: string, marked: string, words: string] {
  const heading = folder.words(title);
  const marked = heading.map((word) => IN_TITLE + word);
  // FTS5's tokenizer does to ASCII just what we would.
  const words = Buffer.byteLength(rest) === rest.length ? rest : folder.fold(rest);
  return [heading.join(' '), marked.join(' '), words];
}
