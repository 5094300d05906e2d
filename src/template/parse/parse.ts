import { blame, type Site } from '../source/location.js';
import type { Source } from '../source/source.js';
import { deferBlocks } from './defer-blocks.js';
import { parseExpression } from './expression.js';
import { Includes, type ParseContext } from './includes.js';
import type { Expression, Node, VarNode } from './nodes.js';
import { type TagToken, type Token, tagName, tokenize } from './tokenize.js';
import { syntaxError, TreeBuilder } from './tree-builder.js';

/** The tree of a template, with its includes in place. Plugins have already run on `source`. */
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

  read(source: Source, tokens: readonly Token[], includedAt?: Site): void {
    const { strict, extraPasses } = this.context.settings;
    for (const token of extraPasses > 0 ? deferBlocks(tokens) : tokens) {
      const site = { source, offset: token.offset, includedAt };
      if (token.kind === 'broken' && strict) throw syntaxError(site, token.fault());
      try {
        if (token.kind === 'tag') this.#tag(token, site);
        else this.tree.add({ kind: 'text', text: token.text });
      } catch (error) {
        throw blame(site, error);
      }
    }
  }

  #tag(tag: TagToken, site: Site): void {
    const { keyword, attributes } = tag;
    const custom = this.context.settings.tags.get(keyword);
    const block = keyword === 'loop' || keyword === 'if' || keyword === 'unless';
    if (tag.closing && !block) throw syntaxError(site, noClosingTag(keyword));
    if (keyword !== 'var' && !custom) refusePrintAttributes(tag, site);

    if (custom) {
      const name = attributes.get('name');
      const expression = name ? parseExpression(name, false) : undefined;
      const call = { tag: custom, attributes: Object.freeze(Object.fromEntries(attributes)) };
      this.tree.add({ kind: 'custom', site, expression, ...this.#printing(tag), ...call });
    } else if (tag.closing) this.tree.close(keyword, site);
    else if (block) this.tree.open(keyword, this.#expression(tag, site), site);
    else if (keyword === 'var') {
      this.tree.add({ kind: 'var', site, expression: this.#expression(tag, site), ...this.#printing(tag) });
    } else if (keyword === 'elsif') this.tree.branch(this.#expression(tag, site), site);
    else if (keyword === 'else') this.tree.branch(undefined, site);
    else {
      const file = this.includes.take(nameOf(tag, site), site, keyword === 'require');
      if (file) this.read(file.source, file.tokens, site);
    }
  }

  #expression(tag: TagToken, site: Site): Expression {
    const text = nameOf(tag, site);
    const expression = this.#expressions.get(text) ?? parseExpression(text, this.context.settings.strict);
    this.#expressions.set(text, expression);
    // Outside a loop, "dc:title" is a name and not an alias.
    return tag.keyword === 'loop' || expression.steps.length > 0 ? expression : { text, head: text, steps: [] };
  }

  #printing({ attributes }: TagToken): Pick<VarNode, 'escape' | 'fallback'> {
    const escapeName = attributes.get('escape')?.toLowerCase() ?? '';
    return { escape: this.context.settings.escapes.get(escapeName), fallback: attributes.get('default') };
  }
}

function nameOf({ keyword, attributes }: TagToken, site: Site): string {
  const name = attributes.get('name');
  if (name) return name;
  throw syntaxError(site, `This tag needs a name, as in <${tagName(keyword)} NAME="…">.`);
}

function refusePrintAttributes({ keyword, attributes }: TagToken, site: Site): void {
  const escaped = (attributes.get('escape') ?? '0') !== '0';
  if (!escaped && !attributes.has('default')) return;
  throw syntaxError(site, `${escaped ? 'ESCAPE' : 'DEFAULT'} belongs in a <TMPL_VAR>, not in a <${tagName(keyword)}>.`);
}

function noClosingTag(keyword: string): string {
  const advice = keyword === 'var' ? ', or use the plugin SLASH_VAR' : '';
  return `<${tagName(keyword)}> has no closing tag. Remove this one${advice}.`;
}
