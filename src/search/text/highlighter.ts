import { escapeHtml } from '../../template/escapes.js';
import { type Phrase, spaced } from '../parse-query.js';
import type { SearchConfig } from '../search-config.js';
import { WordFolder } from './word-folder.js';

/** How many matches of each phrase are looked for in one text. */
const MOST_MATCHES = 1000;
/** How far past a passage a match is followed. No query is this long. */
const LOOKAHEAD = 500;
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
    return this.marked(text, text.length);
  }

  /** The passage that holds the most of the query, or the beginning. With its ellipses it fits `contextLength`. */
  snippet(source: string): string {
    const text = source.replace(/\s{2,}|[^\S ]/g, ' ').trim();
    const { contextLength } = this.config;
    if (text.length <= contextLength) return this.whole(text);

    const room = contextLength - 2;
    const { start, end } = densest(this.matches(text), room, this.phrases.length);
    const from = Math.max(0, Math.min(start - Math.floor((room - (end - start)) / 3), text.length - room));
    const [first, last] = [cutAfter(text, from, start), cutBefore(text, from + room, end)];
    const passage = this.marked(text.slice(first, last + LOOKAHEAD), last - first);
    return (first > 0 ? '…' : '') + passage + (last < text.length ? '…' : '');
  }

  /** The matches of all phrases, in the order in which they start. */
  private matches(text: string): Match[] {
    const origins: number[] = [];
    const folded = this.folder.fold(text, origins);
    const matches: Match[] = [];
    for (const phrase of this.phrases) {
      const wanted = spaced(phrase);
      let at = folded.indexOf(wanted);
      for (let left = MOST_MATCHES; at >= 0 && left > 0; left--) {
        const after = folded.indexOf(' ', at + wanted.length - 1);
        matches.push({ phrase, start: origins[at + 1] ?? 0, end: origins[after] ?? 0 });
        at = folded.indexOf(wanted, at + 1);
      }
    }
    return matches.sort((a, b) => a.start - b.start || b.end - a.end);
  }

  /** Marks the text up to `to`. The rest is read only to tell whether a word or a phrase goes on. */
  private marked(text: string, to: number): string {
    const { highlight, highlightStart, highlightStop } = this.config;
    let html = '';
    let done = 0;
    for (const match of highlight ? this.matches(text) : []) {
      const [start, end] = [Math.max(match.start, done), Math.min(match.end, to)];
      if (start >= end) continue;
      html += escapeHtml(text.slice(done, start)) + highlightStart + escapeHtml(text.slice(start, end)) + highlightStop;
      done = end;
    }
    return html + escapeHtml(text.slice(done, to));
  }
}

/** The first stretch of at most `room` characters that holds the most different phrases. */
function densest(matches: readonly Match[], room: number, phrases: number): { start: number; end: number } {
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
    if (best.count === phrases) break;
  }
  return best;
}

/** The first place from `at` to `limit` where a word starts, or else where a whole character does. */
function cutAfter(text: string, at: number, limit: number): number {
  if (at === 0) return 0;
  const space = text.slice(at - 1, Math.min(at + SLACK, limit)).indexOf(' ');
  if (space >= 0) return at + space;
  return at + (/^[\p{M}\p{Cs}]*/u.exec(text.slice(at, limit))?.[0].length ?? 0);
}

/** The last place from `limit` to `at` where a word ends, or else where a whole character does. */
function cutBefore(text: string, at: number, limit: number): number {
  if (at >= text.length) return text.length;
  const from = Math.max(at - SLACK, limit);
  const space = text.slice(from, at + 1).lastIndexOf(' ');
  if (space >= 0) return from + space;
  let cut = at;
  while (cut > from && /^[\p{M}\p{Cs}]/u.test(text.slice(cut, cut + 2))) cut--;
  return cut;
}
