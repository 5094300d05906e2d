import { closest, distance } from 'fastest-levenshtein';

/** The candidate that is most like `word`. Upper and lower case count as the same. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const byLowerCase = new Map([...candidates].map((candidate) => [candidate.toLowerCase(), candidate]));
  return byLowerCase.size > 0 ? byLowerCase.get(closest(word.toLowerCase(), [...byLowerCase.keys()])) : undefined;
}

/** The candidate that `word` is probably a typo for. */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  const best = nearest(word, candidates);
  const typos = word.length > 4 ? 2 : 1;
  return best !== undefined && distance(word.toLowerCase(), best.toLowerCase()) <= typos ? best : undefined;
}

/** A sentence to append to an error, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const best = nearMiss(word, candidates);
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
