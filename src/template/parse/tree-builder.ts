import { formatPlace, type PageLookupError } from '../../errors.js';
import { MAX_NESTING } from '../limits.js';
import { errorAt, placeOf, type SourceLocation } from '../source/location.js';
import type { Expression, IfNode, Node } from './nodes.js';
import { tagName } from './tokenize.js';

interface OpenBlock {
  readonly keyword: string;
  readonly location: SourceLocation;
  readonly condition?: IfNode;
  body: Node[];
}

/** Nests nodes into blocks. As in HTML::Template, a block may open in one file and close in another. */
export class TreeBuilder {
  readonly #root: Node[] = [];
  readonly #open: OpenBlock[] = [];

  add(node: Node): void {
    const body = this.#open.at(-1)?.body ?? this.#root;
    const last = body.at(-1);
    if (node.kind === 'text' && last?.kind === 'text') body[body.length - 1] = { ...last, text: last.text + node.text };
    else body.push(node);
  }

  open(keyword: 'loop' | 'if' | 'unless', expression: Expression, location: SourceLocation): void {
    if (this.#open.length === MAX_NESTING) {
      throw errorAt(location, 'LIMIT_EXCEEDED', `Blocks are nested over ${MAX_NESTING} levels deep. Flatten them.`);
    }
    const body: Node[] = [];
    const node: Node =
      keyword === 'loop'
        ? { kind: 'loop', location, expression, body }
        : { kind: 'if', branches: [{ location, expression, negated: keyword === 'unless', body }], otherwise: [] };
    this.add(node);
    this.#open.push({ keyword, location, body, condition: node.kind === 'if' ? node : undefined });
  }

  /** Starts a TMPL_ELSIF branch, or the TMPL_ELSE branch if there is no expression. */
  branch(expression: Expression | undefined, location: SourceLocation): void {
    const tag = `<${tagName(expression ? 'elsif' : 'else')}>`;
    const block = this.#open.at(-1);
    if (!block?.condition) throw syntaxError(location, `${tag} belongs directly inside a <TMPL_IF> or <TMPL_UNLESS>.`);
    if (block.body === block.condition.otherwise) {
      throw syntaxError(
        location,
        `${tag} comes after the <TMPL_ELSE> of ${describe(block)}, which must be the last branch.`,
      );
    }
    block.body = expression ? [] : block.condition.otherwise;
    if (expression) block.condition.branches.push({ location, expression, negated: false, body: block.body });
  }

  close(keyword: string, location: SourceLocation): void {
    const block = this.#open.pop();
    if (block?.keyword === keyword) return;
    const tag = tagName(keyword);
    if (!block) throw syntaxError(location, `</${tag}> has no <${tag}> to close.`);
    throw syntaxError(location, `</${tag}> cannot close ${describe(block)}. Put </${tagName(block.keyword)}> first.`);
  }

  finish(): Node[] {
    const block = this.#open.at(-1);
    if (!block) return this.#root;
    const tag = tagName(block.keyword);
    throw syntaxError(block.location, `This <${tag}> is never closed. Add </${tag}>.`);
  }
}

export function syntaxError(location: SourceLocation, message: string): PageLookupError {
  return errorAt(location, 'TEMPLATE_SYNTAX', message);
}

function describe({ keyword, location }: OpenBlock): string {
  return `the <${tagName(keyword)}> at ${formatPlace(placeOf(location))}`;
}
