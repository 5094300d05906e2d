import { PageLookupError } from '../errors.js';
import { UNSPACED_SCRIPT } from './text/fold-character.js';
import { WordFolder } from './text/word-folder.js';

const MAX_CHARACTERS = 256;
const MAX_WORDS = 32;

/** Folded words that must stand side by side. They hold only letters, digits and marks, and so no engine's syntax. */
export interface Phrase {
  readonly words: readonly string[];
  /** Whether the last word also matches longer words that begin with it. */
  readonly prefix: boolean;
}

export interface Query {
  readonly wanted: readonly Phrase[];
  readonly unwanted: readonly Phrase[];
}

/** Keyboards and phones put in their own quotation marks. */
const QUOTES = /[“”„«»「」＂]/g;
const PART = /(?<minus>(?<!\S)[-−－])?(?:"(?<quoted>[^"]*)"?(?<star>[*＊])?|(?<bare>[^\s"]+))/g;

/** Reads `"a phrase"`, `-word` and `prefix*`. All other punctuation only separates words, so no text is an error. */
export function parseQuery(keywords: string): Query {
  const folder = new WordFolder();
  const [wanted, unwanted] = [new Map<string, Phrase>(), new Map<string, Phrase>()];
  for (const { groups = {} } of keywords.replace(QUOTES, '"').matchAll(PART)) {
    const { minus, quoted = '', star = '', bare } = groups;
    const text = bare ?? quoted + star;
    const pieces = bare && !minus && UNSPACED_SCRIPT.test(bare) ? segments(bare) : [text];
    for (const [at, piece] of pieces.entries()) {
      const words = folder.words(piece);
      const prefix = at === pieces.length - 1 && /[*＊]$/.test(text) && canBePrefix(words.at(-1) ?? '');
      if (words.length > 0) (minus ? unwanted : wanted).set(spaced({ words, prefix }), { words, prefix });
    }
  }
  return { wanted: [...wanted.values()], unwanted: [...unwanted.values()] };
}

export function refuseIfTooLong(keywords: string): void {
  const characters = keywords.length > 2 * MAX_CHARACTERS ? keywords.length : [...keywords].length;
  if (characters > MAX_CHARACTERS) throw tooLong(`${MAX_CHARACTERS} characters`);
  if ((keywords.match(/\S+/g)?.length ?? 0) > MAX_WORDS) throw tooLong(`${MAX_WORDS} words`);
}

/** The phrase as a substring to look for, in a text that has a single space before and after each word. */
export function spaced({ words, prefix }: Phrase): string {
  return ` ${words.join(' ')}${prefix ? '' : ' '}`;
}

/** One letter starts so many words that reading them all would hold up a large site. */
function canBePrefix(word: string): boolean {
  return word.length > 1 && !UNSPACED_SCRIPT.test(word);
}

function tooLong(limit: string): PageLookupError {
  return new PageLookupError('SEARCH_REFUSED', `The search is too long. Shorten it to at most ${limit}.`);
}

function segments(text: string): string[] {
  const all = new Intl.Segmenter('en', { granularity: 'word' }).segment(text.normalize());
  return [...all].filter(({ segment }) => /[\p{L}\p{N}]/u.test(segment)).map(({ segment }) => segment);
}
