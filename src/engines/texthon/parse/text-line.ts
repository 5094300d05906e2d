import { parseExpressionAt } from 'acorn';
import { messageOf } from '../../../errors.js';
import { errorAt, type SourceLocation } from '../../../template/source/location.js';

/** Literal text, or the code of a placeholder. */
export type Piece = string | { readonly code: string; readonly offset: number };

export const IDENTIFIER = /^[\p{L}_][\p{L}\p{M}\p{Nd}_]*/u;

/**
 * Splits a line into text and placeholders, leaving out what `$<` and `$>` discard. `token` is the string that starts a
 * placeholder, usually `$`.
 */
export function piecesOf(line: string, location: SourceLocation, token: string): Piece[] {
  let pieces: Piece[] = [];
  let text = '';
  let copied = 0;
  for (let at = line.indexOf(token); at >= 0; at = line.indexOf(token, copied)) {
    const start = at + token.length;
    text += line.slice(copied, at);
    if (line.startsWith(token, start)) {
      text += token;
      copied = start + token.length;
    } else if (line[start] === '>') {
      return [...pieces, text];
    } else if (line[start] === '<') {
      pieces = [];
      text = '';
      copied = start + 1;
    } else {
      const braced = line[start] === '{';
      const found = braced
        ? expression(line.slice(start + 1), { ...location, offset: location.offset + at })
        : name(line, start);
      copied = start + (found?.length ?? 0);
      if (found) pieces.push(text, { code: found.code, offset: location.offset + start + Number(braced) });
      text = found ? '' : text + token;
    }
  }
  return [...pieces, text + line.slice(copied)];
}

interface Placeholder {
  readonly code: string;
  /** The placeholder's length in the line, including any braces. */
  readonly length: number;
}

function name(line: string, start: number): Placeholder | undefined {
  const code = IDENTIFIER.exec(line.slice(start))?.[0];
  return code === undefined ? undefined : { code, length: code.length };
}

/**
 * Reads a `${…}` placeholder. It ends at the first unescaped `}` that is not part of the expression, so Texthon's `\}`
 * is accepted but not required.
 */
function expression(rest: string, location: SourceLocation): Placeholder {
  const close = rest.search(/(?<!\\)\}/);
  if (close < 0) {
    throw errorAt(location, 'TEMPLATE_SYNTAX', 'This placeholder is never closed. Add "}" on the same line.');
  }
  const code = rest.slice(0, close);
  if (code.trim() === '') {
    throw errorAt(location, 'TEMPLATE_SYNTAX', 'This placeholder is empty. Put an expression in it.');
  }
  if (code.includes('\\}') || !/[{'"`/]/.test(code)) return { code: code.replaceAll('\\}', '}'), length: close + 2 };

  const end = endOfExpression(rest, location);
  const closing = /^\s*\}/.exec(rest.slice(end))?.[0];
  if (closing) return { code: rest.slice(0, end), length: end + closing.length + 1 };
  throw errorAt(location, 'TEMPLATE_SYNTAX', 'This placeholder does not end after its expression. Add "}" there.');
}

function endOfExpression(text: string, location: SourceLocation): number {
  try {
    return parseExpressionAt(text, 0, { ecmaVersion: 'latest', sourceType: 'module', preserveParens: true }).end;
  } catch (cause) {
    throw invalidScript(location, cause);
  }
}

export function invalidScript(location: SourceLocation, cause: unknown): Error {
  const reason = messageOf(cause).replace(/ \(\d+:\d+\)$/, '');
  return errorAt(location, 'TEMPLATE_SYNTAX', `This is not valid JavaScript: ${reason}.`, cause);
}
