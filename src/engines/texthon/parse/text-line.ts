import { parseExpressionAt } from 'acorn';
import { messageOf } from '../../../errors.js';
import { errorAt, type Site } from '../../../template/source/location.js';

/** Literal text, or the code of a placeholder. */
export type Piece = string | { readonly code: string; readonly offset: number };

export const IDENTIFIER = /^[\p{L}_][\p{L}\p{M}\p{Nd}_]*/u;

/** The pieces of a line of text, less what `$<` and `$>` discard. `line` stands at `site`; `mark` is the `$`. */
export function piecesOf(line: string, site: Site, mark: string): Piece[] {
  let pieces: Piece[] = [];
  let text = '';
  let copied = 0;
  for (let at = line.indexOf(mark); at >= 0; at = line.indexOf(mark, copied)) {
    const start = at + mark.length;
    text += line.slice(copied, at);
    if (line.startsWith(mark, start)) {
      text += mark;
      copied = start + mark.length;
    } else if (line[start] === '>') {
      return [...pieces, text];
    } else if (line[start] === '<') {
      pieces = [];
      text = '';
      copied = start + 1;
    } else {
      const braced = line[start] === '{';
      const found = braced
        ? expression(line.slice(start + 1), { ...site, offset: site.offset + at })
        : name(line, start);
      copied = start + (found?.length ?? 0);
      if (found) pieces.push(text, { code: found.code, offset: site.offset + start + Number(braced) });
      text = found ? '' : text + mark;
    }
  }
  return [...pieces, text + line.slice(copied)];
}

interface Found {
  readonly code: string;
  /** In the line, with any braces. */
  readonly length: number;
}

function name(line: string, start: number): Found | undefined {
  const code = IDENTIFIER.exec(line.slice(start))?.[0];
  return code === undefined ? undefined : { code, length: code.length };
}

/** The first bare `}` ends it, unless JavaScript needs that one: Texthon's `\}` is understood, but not required. */
function expression(rest: string, site: Site): Found {
  const close = rest.search(/(?<!\\)\}/);
  if (close < 0) throw errorAt(site, 'TEMPLATE_SYNTAX', 'This placeholder is never closed. Add "}" on the same line.');
  const code = rest.slice(0, close);
  if (code.trim() === '') throw errorAt(site, 'TEMPLATE_SYNTAX', 'This placeholder is empty. Put an expression in it.');
  if (code.includes('\\}') || !/[{'"`/]/.test(code)) return { code: code.replaceAll('\\}', '}'), length: close + 2 };

  const end = endOfExpression(rest, site);
  const closing = /^\s*\}/.exec(rest.slice(end))?.[0];
  if (closing) return { code: rest.slice(0, end), length: end + closing.length + 1 };
  throw errorAt(site, 'TEMPLATE_SYNTAX', 'This placeholder does not end after its expression. Add "}" there.');
}

function endOfExpression(text: string, site: Site): number {
  try {
    return parseExpressionAt(text, 0, { ecmaVersion: 'latest', sourceType: 'module', preserveParens: true }).end;
  } catch (cause) {
    throw invalidScript(site, cause);
  }
}

export function invalidScript(site: Site, cause: unknown): Error {
  const reason = messageOf(cause).replace(/ \(\d+:\d+\)$/, '');
  return errorAt(site, 'TEMPLATE_SYNTAX', `This is not valid JavaScript: ${reason}.`, cause);
}
