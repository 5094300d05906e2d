import { escapeHtml } from '../../template/escapes.js';
import { type Phrase, spaced } from '../parse-query.js';
import type { SearchConfig } from '../search-config.js';
import { WordFolder } from './word-folder.js';

/** A long text is sifted in parts of this many characters, and only the best is read word by word. */
const PART = 4000;
/** How far a cut may move to fall between two words. */
const SLACK = 20;

interface Match {
  readonly phrase: Phrase;
  readonly start: number;
  readonly end: number;
}

/** Shows where a query matches a text. What it returns is HTML: the text is escaped, and spelled as it was. */
export class Highlighter {
  private readonly folder = new WordFolder();

  constructor(
    private readonly phrases: readonly Phrase[],
    private readonly config: SearchConfig,
  ) {}

  whole(text: string): string {
    return this.marked(text, this.matches(text), 0, text.length);
  }

  /** The passage that holds the most of the query, or the beginning. With its ellipses it fits `contextLength`. */
  snippet(source: string): string {
    const text = source.replace(/\s{2,}|[^\S ]/g, ' ').trim();
    const { contextLength } = this.config;
    if (text.length <= contextLength) return this.whole(text);

    const room = contextLength - 2;
    const matches = this.matchesInBestPart(text);
    const { start, end } = densest(matches, room);
    const from = Math.max(0, Math.min(start - Math.floor((room - (end - start)) / 3), text.length - room));
    const [first, last] = [cutAfter(text, from, start), cutBefore(text, from + room, end)];
    return (first > 0 ? '…' : '') + this.marked(text, matches, first, last) + (last < text.length ? '…' : '');
  }

  private matchesInBestPart(text: string): Match[] {
    const part = (offset: number): string => text.slice(offset, cutBefore(text, offset + PART, 0));
    let best = { offset: 0, count: 0 };
    for (let at = 0; text.length > PART && at < text.length && best.count < this.phrases.length; at += PART * 0.9) {
      const offset = cutAfter(text, at, text.length);
      const words = ` ${this.folder.words(part(offset)).join(' ')} `;
      const count = this.phrases.filter((phrase) => words.includes(spaced(phrase))).length;
      if (count > best.count) best = { offset, count };
    }
    // With the text on both sides, into which the passage may reach.
    const from = cutAfter(text, Math.max(0, best.offset - this.config.contextLength), best.offset);
    const around = text.slice(from, cutBefore(text, best.offset + PART + this.config.contextLength, 0));
    return this.matches(around).map(({ phrase, start, end }) => ({ phrase, start: from + start, end: from + end }));
  }

  /** In the order of their starts. */
  private matches(text: string): Match[] {
    const placed = this.folder.placedWords(text);
    const matches: Match[] = [];
    for (const [at, { start }] of placed.entries()) {
      for (const phrase of this.phrases) {
        const last = phrase.words.length - 1;
        const fits = phrase.words.every((word, step) => {
          const found = placed[at + step]?.word;
          return phrase.prefix && step === last ? found?.startsWith(word) : found === word;
        });
        if (fits) matches.push({ phrase, start, end: placed[at + last]?.end ?? start });
      }
    }
    return matches;
  }

  private marked(text: string, matches: readonly Match[], from: number, to: number): string {
    const { highlight, highlightStart, highlightStop } = this.config;
    let html = '';
    let done = from;
    for (const match of highlight ? matches : []) {
      const [start, end] = [Math.max(match.start, done), Math.min(match.end, to)];
      if (start >= end) continue;
      html += escapeHtml(text.slice(done, start)) + highlightStart + escapeHtml(text.slice(start, end)) + highlightStop;
      done = end;
    }
    return (html + escapeHtml(text.slice(done, to))).trim();
  }
}

/** The first stretch of at most `room` characters that holds the most different phrases. */
function densest(matches: readonly Match[], room: number): { start: number; end: number } {
  let best = { start: 0, end: 0, count: 0 };
  for (const [at, first] of matches.entries()) {
    const seen = new Set([first.phrase]);
    let end = Math.min(first.end, first.start + room);
    for (const next of matches.slice(at + 1, at + room)) {
      if (next.end > first.start + room) break;
      if (!seen.has(next.phrase)) end = Math.max(end, next.end);
      seen.add(next.phrase);
    }
    if (seen.size > best.count) best = { start: first.start, end, count: seen.size };
  }
  return best;
}

/** The start of a word from `at` to `limit`, else of a whole character. */
function cutAfter(text: string, at: number, limit: number): number {
  if (at === 0) return 0;
  const space = text.slice(at - 1, Math.min(at + SLACK, limit)).indexOf(' ');
  if (space >= 0) return at + space;
  return at + (/^[\p{M}\p{Cs}]*/u.exec(text.slice(at, limit))?.[0].length ?? 0);
}

/** The end of a word from `limit` to `at`, else of a whole character. */
function cutBefore(text: string, at: number, limit: number): number {
  if (at >= text.length) return text.length;
  const from = Math.max(at - SLACK, limit);
  const space = text.slice(from, at + 1).lastIndexOf(' ');
  if (space >= 0) return from + space;
  let cut = at;
  while (cut > from && /^[\p{M}\p{Cs}]/u.test(text.slice(cut, cut + 2))) cut--;
  return cut;
}
