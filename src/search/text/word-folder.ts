import { type FoldedUnit, foldCharacter, ROLES } from './fold-character.js';

const { SPACE, LETTER, ATTACHED } = ROLES;
const BLANK = 0x20;
/** No character folds to more code units than this, spaces included. */
const LONGEST_FOLD = 40;

/**
 * Turns text into the words that the index holds: without case and accents, and a character at a time where a script
 * has no spaces. A word of such a script is searched as a phrase, and so is found inside any compound.
 */
export class WordFolder {
  /** The characters met so far that fold to one letter or one space, as nearly all of a spaced script do. */
  private readonly plain = new Uint16Array(0x10000);
  private readonly others = new Map<number, FoldedUnit[]>();
  private units = new Uint16Array(4096);

  /** The words, each between single spaces. `origins` is given the index in `text` that each unit came from. */
  fold(text: string, origins?: number[]): string {
    const { plain } = this;
    let { units } = this;
    let length = 0;
    let inUnspaced = false;
    units[length++] = BLANK;
    origins?.push(0);

    for (let at = 0; at < text.length; at++) {
      if (length + LONGEST_FOLD > units.length) units = this.grow();
      const unit = plain[text.charCodeAt(at)];
      const origin = at;
      if (unit && !inUnspaced) {
        if (unit !== BLANK || units[length - 1] !== BLANK) units[length++] = unit;
      } else {
        const point = text.codePointAt(at) ?? BLANK;
        if (point > 0xffff) at++;
        for (const { code, role } of this.others.get(point) ?? this.learn(point)) {
          const joins: boolean = role === ATTACHED || (role === LETTER && !inUnspaced);
          if (!joins && units[length - 1] !== BLANK) units[length++] = BLANK;
          if (role !== SPACE) units[length++] = code;
          if (role !== ATTACHED) inUnspaced = role !== SPACE && role !== LETTER;
        }
      }
      while (origins && origins.length < length) origins.push(origin);
    }
    if (units[length - 1] !== BLANK) units[length++] = BLANK;
    origins?.push(text.length);
    return Buffer.from(units.buffer, 0, 2 * length).toString('utf16le');
  }

  words(text: string): string[] {
    return this.fold(text).split(' ').slice(1, -1);
  }

  private learn(point: number): FoldedUnit[] {
    const folded = foldCharacter(String.fromCodePoint(point));
    const [only] = folded.length === 1 && (point < 0xd800 || (point > 0xdfff && point <= 0xffff)) ? folded : [];
    if (only?.role === SPACE || only?.role === LETTER) this.plain[point] = only.role === SPACE ? BLANK : only.code;
    this.others.set(point, folded);
    return folded;
  }

  private grow(): Uint16Array<ArrayBuffer> {
    const larger = new Uint16Array(2 * this.units.length);
    larger.set(this.units);
    this.units = larger;
    return larger;
  }
}
