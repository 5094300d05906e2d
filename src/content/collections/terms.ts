import type { Language } from '../languages/language.js';
import { foldPath } from '../page-id.js';
import { runInTurns, sortInTurns } from './in-turns.js';

/** One value of a `groupBy` field, such as a tag. */
export interface Term {
  readonly field: string;
  /** The spelling that most items use. */
  readonly name: string;
  /** Its part of a URL, not yet percent-encoded. */
  readonly slug: string;
  /** The items that have it, in the collection's order. */
  readonly ids: readonly number[];
}

/** Gives the same text for all spellings of one term, and for its slug. It is empty for text that makes no term. */
export function termKey(text: string, language: Language): string {
  return foldPath(slugOf(text, language)).replaceAll('ß', 'ss');
}

/** The terms of one field by their keys, sorted by name. `typed` has each item's terms, and `ids` gives their order. */
export async function groupByTerm(
  field: string,
  language: Language,
  ids: readonly number[],
  typed: ReadonlyMap<number, readonly string[]>,
): Promise<Map<string, Term>> {
  const groups = new Map<string, { ids: number[]; spellings: Map<string, number> }>();
  await runInTurns(ids, (id) => {
    for (const text of typed.get(id) ?? []) {
      const key = termKey(text, language);
      if (key === '') continue;
      const group = groups.get(key) ?? { ids: [], spellings: new Map<string, number>() };
      if (group.ids.at(-1) !== id) group.ids.push(id);
      group.spellings.set(text, (group.spellings.get(text) ?? 0) + 1);
      groups.set(key, group);
    }
  });
  const terms: [string, Term][] = [];
  await runInTurns(groups, ([key, group]) => {
    const [commonest] = [...group.spellings].reduce((best, next) => (next[1] > best[1] ? next : best));
    const name = commonest.trim().normalize();
    terms.push([key, { field, name, slug: slugOf(name, language), ids: group.ids }]);
  });
  const { compare } = new Intl.Collator(language.locale, { numeric: true });
  return new Map(await sortInTurns(terms, ([, a], [, b]) => compare(a.name, b.name)));
}

/** Punctuation stays, so that C, C++ and C# are three terms. Only what cannot be in one part of a path is replaced. */
function slugOf(text: string, { locale }: Language): string {
  const lower = text.trim().normalize().toLocaleLowerCase(locale);
  return lower.replace(/[\s\p{Cc}/\\]+|^\.+/gu, '-');
}
