import { locateError, type SourceLocation } from '../source/location.js';
import type { Source } from '../source/source.js';
import { deferBlocks } from './defer-blocks.js';
import { parseExpression } from './expression.js';
import { Includes, type ParseContext } from './includes.js';
import type { Expression, Node, VarNode } from './nodes.js';
import { type TagToken, type Token, tagName, tokenize } from './tokenize.js';
import { syntaxError, TreeBuilder } from './tree-builder.js';

/** Parses a template into a tree, with its includes expanded. Plugins must already have run on `source`. */
export function parse(source: Source, context: ParseContext): Node[] {
  const tree = new TreeBuilder();
  new Parser(tree, new Includes(source, context), context).read(source, tokenize(source.text, context.settings));
  return tree.finish();
}

class Parser {
  readonly #expressions = new Map<string, Expression>();

  constructor(
    private readonly tree: TreeBuilder,
    private readonly includes: Includes,
    private readonly context: ParseContext,
  ) {}

  read(source: Source, tokens: readonly Token[], includedAt?: SourceLocation): void {
    const { strict, extraPasses } = this.context.settings;
    for (const token of extraPasses > 0 ? deferBlocks(tokens) : tokens) {
      const location = { source, offset: token.offset, includedAt };
      if (token.kind === 'broken' && strict) throw syntaxError(location, token.problem());
      try {
        if (token.kind === 'tag') this.#tag(token, location);
        else this.tree.add({ kind: 'text', text: token.text });
      } catch (error) {
        throw locateError(location, error);
      }
    }
  }

  #tag(tag: TagToken, location: SourceLocation): void {
    const { keyword, attributes } = tag;
    const custom = this.context.settings.tags.get(keyword);
    const block = keyword === 'loop' || keyword === 'if' || keyword === 'unless';
    if (tag.closing && !block) throw syntaxError(location, noClosingTag(keyword));
    if (keyword !== 'var' && !custom) refusePrintAttributes(tag, location);

    if (custom) {
      const name = attributes.get('name');
      const expression = name ? parseExpression(name, false) : undefined;
      const call = { tag: custom, attributes: Object.freeze(Object.fromEntries(attributes)) };
      this.tree.add({ kind: 'custom', location, expression, ...this.#printAttributes(tag), ...call });
    } else if (tag.closing) this.tree.close(keyword, location);
    else if (block) this.tree.open(keyword, this.#expression(tag, location), location);
    else if (keyword === 'var') {
      this.tree.add({
        kind: 'var',
        location,
        expression: this.#expression(tag, location),
        ...this.#printAttributes(tag),
      });
    } else if (keyword === 'elsif') this.tree.branch(this.#expression(tag, location), location);
    else if (keyword === 'else') this.tree.branch(undefined, location);
    else {
      const file = this.includes.include(nameOf(tag, location), location, keyword === 'require');
      if (file) this.read(file.source, file.tokens, location);
    }
  }

  #expression(tag: TagToken, location: SourceLocation): Expression {
    const text = nameOf(tag, location);
    const expression = this.#expressions.get(text) ?? parseExpression(text, this.context.settings.strict);
    this.#expressions.set(text, expression);
    // In any tag but a loop, "dc:title" is one name, and not a name with an alias.
    return tag.keyword === 'loop' || expression.steps.length > 0 ? expression : { text, head: text, steps: [] };
  }

  #printAttributes({ attributes }: TagToken): Pick<VarNode, 'escape' | 'fallback'> {
    const escapeName = attributes.get('escape')?.toLowerCase() ?? '';
    return { escape: this.context.settings.escapes.get(escapeName), fallback: attributes.get('default') };
  }
}

function nameOf({ keyword, attributes }: TagToken, location: SourceLocation): string {
  const name = attributes.get('name');
  if (name) return name;
  throw syntaxError(location, `This tag needs a name, as in <${tagName(keyword)} NAME="…">.`);
}

function refusePrintAttributes({ keyword, attributes }: TagToken, location: SourceLocation): void {
  const escaped = (attributes.get('escape') ?? '0') !== '0';
  if (!escaped && !attributes.has('default')) return;
  throw syntaxError(
    location,
    `${escaped ? 'ESCAPE' : 'DEFAULT'} belongs in a <TMPL_VAR>, not in a <${tagName(keyword)}>.`,
  );
}

function noClosingTag(keyword: string): string {
  const advice = keyword === 'var' ? ', or use the plugin SLASH_VAR' : '';
  return `<${tagName(keyword)}> does not take a closing tag. Remove this one${advice}.`;
}
