/** MySQL indexes no word of more than 84 characters. */
const LONGEST = 80;
const MOST_REPEATS = 16;
/** This limit keeps a tsvector under its limit of 1 MB. */
const MOST_CHARACTERS = 600_000;

/**
 * Spells a word in ASCII letters and digits, so that no database server drops it as too short or as a stop word, or folds
 * it by rules of its own. The token of a word's prefix is a prefix of the word's token.
 */
export function tokenOf(word: string): string {
  const spelled = word.replace(/[^a-y\d]/g, (unit) => `z${unit.charCodeAt(0).toString(36).padStart(4, '0')}`);
  return `qqq${spelled}`.slice(0, LONGEST);
}

/** Whether other words may have the same token. */
export function isCutShort(word: string): boolean {
  return tokenOf(word).length === LONGEST;
}

/** Each word's token, repeated often enough to tell its weight. The order is lost. */
export function tokensOf(words: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  const repeats = counts.size > 2000 ? 2 : MOST_REPEATS;
  const tokens: string[] = [];
  let characters = 0;
  for (const [word, count] of counts) {
    const token = tokenOf(word);
    characters += token.length + 1;
    if (characters > MOST_CHARACTERS) break;
    for (let left = Math.min(count, repeats); left > 0; left--) tokens.push(token);
  }
  return tokens;
}
