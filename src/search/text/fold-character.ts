/** What a code unit does to the words around it. `UNSPACED` is a word by itself; `ATTACHED` joins the unit before. */
export const ROLES = { SPACE: 0, LETTER: 1, UNSPACED: 2, ATTACHED: 3 } as const;
const { SPACE, LETTER, UNSPACED, ATTACHED } = ROLES;

export interface FoldedUnit {
  readonly code: number;
  readonly role: (typeof ROLES)[keyof typeof ROLES];
}

/** Scripts that put no space between words, and Korean, which puts none before a particle. */
export const UNSPACED_SCRIPT =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ー]/u;
/** Soft hyphens, joiners and direction marks count as inside a word. */
const IN_WORD = /[\p{L}\p{N}\p{M}\u00ad\u200e\u200f\u2060]|\p{Join_Control}/u;
/** Marks, and the vowel and last consonant of a Korean syllable. */
const FOLLOWER = /\p{M}|[\u1160-\u11ff]/u;
/** Accents, Hebrew and Arabic vowel signs, and what is invisible. Other vowel signs and kana voicing are spelling. */
const OPTIONAL = /[\p{sc=Inherited}\p{DI}](?<![\u3099\u309a])|[\u0591-\u05c7]|\u0640/gu;

/** Letters that Unicode does not take apart. */
const PLAIN: Readonly<Record<string, string>> = {
  ...{ ß: 'ss', æ: 'ae', œ: 'oe', þ: 'th', ð: 'd', đ: 'd', ħ: 'h', ı: 'i', ł: 'l', ø: 'o', ŧ: 't' },
  ...{ ς: 'σ', ى: 'ي', ی: 'ي', ک: 'ك', ʼ: ' ', ʻ: '' },
};

/** One character without case and accents. The result does not depend on its neighbours, so it can be cached. */
export function foldCharacter(character: string): FoldedUnit[] {
  // `IN_WORD` is tested before normalising, or "™" would add its letters to the word before it.
  const decomposed = IN_WORD.test(character) ? character.normalize('NFKD').toLowerCase().replace(OPTIONAL, '') : ' ';
  return [...decomposed.replace(/./gu, (letter) => PLAIN[letter] ?? letter)].flatMap((part) =>
    part.split('').map((unit, at) => ({ code: unit.charCodeAt(0), role: at > 0 ? ATTACHED : roleOf(part) })),
  );
}

function roleOf(character: string): FoldedUnit['role'] {
  if (!IN_WORD.test(character)) return SPACE;
  if (FOLLOWER.test(character)) return ATTACHED;
  return UNSPACED_SCRIPT.test(character) ? UNSPACED : LETTER;
}
