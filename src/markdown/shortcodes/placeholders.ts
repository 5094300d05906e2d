import { randomBytes } from 'node:crypto';
import type { Token } from 'markdown-it';
import type { ShortcodeCall, UnrunShortcode } from '../compiled-body.js';

/** What a placeholder stands for. Without a `call`, it is only text. */
export interface Placeholder {
  /** What is shown wherever it is not run. */
  readonly text: string;
  readonly call?: ShortcodeCall;
  readonly unrun?: UnrunShortcode;
  /** The Markdown between a pair of tags, once it is parsed. */
  inner?: Token[];
}

/** Matches a placeholder that stands only for text. */
export const TEXT_PLACEHOLDER = /text[\da-f]{16}n\d+x/;

/**
 * The words that stand in for one body's shortcodes while it is parsed and sanitised. They hold only letters and
 * digits, which no step alters, and a random part, so that a body cannot forge one.
 */
export class Placeholders {
  private readonly byWord = new Map<string, Placeholder>();
  private secret: string | undefined;
  private pattern: RegExp | undefined;

  /** Gives the word to put in the source. */
  add(placeholder: Placeholder): string {
    this.secret ??= randomBytes(8).toString('hex');
    this.pattern ??= new RegExp(`((?:call|text)${this.secret}n\\d+x)`);
    const word = `${placeholder.call ? 'call' : 'text'}${this.secret}n${this.byWord.size}x`;
    this.byWord.set(word, placeholder);
    return word;
  }

  get(word: string): Placeholder | undefined {
    return this.byWord.get(word);
  }

  /** A text as its placeholders and the strings around them. */
  split(text: string): (string | Placeholder)[] {
    return this.pattern ? text.split(this.pattern).map((piece) => this.byWord.get(piece) ?? piece) : [text];
  }

  in(text: string): Placeholder[] {
    return this.split(text).filter((piece) => typeof piece !== 'string');
  }

  replace(text: string, replacement: (placeholder: Placeholder) => string): string {
    return this.split(text)
      .map((piece) => (typeof piece === 'string' ? piece : replacement(piece)))
      .join('');
  }
}
