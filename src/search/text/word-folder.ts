/** Scripts that put no space between words, and Korean, which puts none before a particle. */
const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ーｰ]`;
/** What belongs to the letter before it. The half-width voicing marks are letters to Unicode. */
const ATTACHED = String.raw`\p{M}\u00ad\u200c-\u200f\u2060ﾞﾟ`;
const IN_WORD = String.raw`\p{L}\p{N}${ATTACHED}`;

const SEPARATORS = new RegExp(`[^${IN_WORD}]+`, 'gu');
const CHARACTERS = new RegExp(`${UNSPACED}[${ATTACHED}]*`, 'gu');
const PIECES = new RegExp(`(?=[${IN_WORD}])${CHARACTERS.source}|(?:(?!${UNSPACED})[${IN_WORD}]){1,1000}`, 'gu');
/** Accents, Hebrew and Arabic vowel signs, and what is invisible. Other vowel signs and kana voicing are spelling. */
const OPTIONAL = /[\p{sc=Inherited}\p{DI}](?<![\u3099\u309a])|[\u0591-\u05c7]|\u0640/gu;

/** Letters that Unicode does not take apart. */
const PLAIN: Readonly<Record<string, string>> = {
  ...{ ß: 'ss', æ: 'ae', œ: 'oe', þ: 'th', ð: 'd', đ: 'd', ħ: 'h', ı: 'i', ł: 'l', ø: 'o', ŧ: 't' },
  ...{ ς: 'σ', ى: 'ي', ی: 'ي', ک: 'ك', ʼ: ' ', ʻ: '' },
};
const UNPLAIN = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g');

const LONGEST_REMEMBERED = 12;
const MOST_REMEMBERED = 100_000;

/**
 * Turns text into the words that the index holds: without case and accents, and a character at a time where a script
 * has no spaces. A word of such a script is searched as a phrase, and so is found inside any compound.
 */
export class WordFolder {
  private readonly known = new Map<string, string>();

  /** Half of `words`: ASCII stays as it is. FTS5's `ascii` tokenizer does the other half, far quicker than we could. */
  beyondAscii(text: string): string {
    // Counting bytes is many times quicker than a search for them.
    if (Buffer.byteLength(text) === text.length) return text;
    return text.replace(/[\u0080-\uffff]+/g, (run) => this.known.get(run) ?? this.learn(run));
  }

  words(text: string): string[] {
    return (
      this.beyondAscii(text)
        .toLowerCase()
        .match(/[a-z\d\u0080-\uffff]+/g) ?? []
    );
  }

  /** `words`, each with the part of the text that it came from. */
  placedWords(text: string): PlacedWord[] {
    const placed: PlacedWord[] = [];
    for (const { 0: piece, index: start } of text.matchAll(PIECES)) {
      for (const word of this.words(piece)) placed.push({ word, start, end: start + piece.length });
    }
    return placed;
  }

  private learn(run: string): string {
    const folded = run
      .replace(SEPARATORS, ' ')
      .normalize('NFKD')
      .toLowerCase()
      .replace(OPTIONAL, '')
      .replace(UNPLAIN, (letter) => PLAIN[letter] ?? letter)
      .normalize('NFC')
      .replace(SEPARATORS, ' ')
      .replace(CHARACTERS, ' $& ');
    if (run.length <= LONGEST_REMEMBERED && this.known.size < MOST_REMEMBERED) this.known.set(run, folded);
    return folded;
  }
}

export interface PlacedWord {
  readonly word: string;
  readonly start: number;
  readonly end: number;
}

export function hasUnspacedScript(text: string): boolean {
  return text.search(CHARACTERS) >= 0;
}
