import type { MarkdownIt, Token } from 'markdown-it';

/** Chinese and Japanese letters and punctuation. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Bopomofo}\u3000-\u30ff\uff01-\uff9f]/u;
/** Punctuation that these scripts share with others. */
const SHARED = /[“”‘’…—·]/;
/** Punctuation that is drawn with its own space. */
const WIDE = /[、。，．！？：；]/;

/** Joins the lines of a Chinese or Japanese paragraph, where a browser would show a space. Korean keeps its spaces. */
export function wrappedLines(parser: MarkdownIt): void {
  parser.core.ruler.after('text_join', 'wrapped_lines', ({ tokens }) => {
    for (const token of tokens) {
      const { children, content } = token;
      if (token.type !== 'inline' || !children || !UNSPACED.test(content) || /\p{sc=Hangul}/u.test(content)) continue;
      token.children = children.filter(({ type }, at) => type !== 'softbreak' || !joins(children, at));
    }
  });
}

function joins(tokens: readonly Token[], at: number): boolean {
  const before = [...textBeside(tokens, at, -1).slice(-2)].at(-1) ?? '';
  const [after = ''] = textBeside(tokens, at, 1);
  const pair = [before, after];
  if (WIDE.test(before)) return true;
  return UNSPACED.test(before + after) && pair.every((one) => UNSPACED.test(one) || SHARED.test(one));
}

/** The nearest text in one direction, looking through emphasis and links. */
function textBeside(tokens: readonly Token[], from: number, step: 1 | -1): string {
  for (let at = from + step; ; at += step) {
    const token = tokens[at];
    if (!token || (token.nesting === 0 && token.type !== 'text')) return '';
    if (token.content) return token.content;
  }
}
