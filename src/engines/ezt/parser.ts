import { PageLookupError } from '../../errors.js';
import { blame, errorAt, type Site } from '../../template/source/location.js';
import type { Source } from '../../template/source/source.js';
import type { TemplateFiles } from '../../template/source/template-files.js';
import { checkBlockDepth, checkIncludeDepth, SourceBudget } from '../source-budget.js';
import { bareName, conditionOf } from './conditions.js';
import { formatPrinter } from './formats.js';
import type { Node, Reference, Surroundings } from './nodes.js';
import { referenceOf, withArguments } from './references.js';
import { type Directive, type Token, tokenize, type Word } from './tokenize.js';

const USAGE: ReadonlyMap<string, string> = new Map([
  ['for', '[for NAME]'],
  ['if-any', '[if-any NAME …]'],
  ['if-index', '[if-index NAME odd], or even, first, last or a number'],
  ['is', '[is NAME "text"] or [is NAME OTHER]'],
  ['include', '[include "file" ARGUMENT …] or [include NAME ARGUMENT …]'],
  ['else', '[else], alone'],
  ['end', '[end], alone'],
]);

/** A file's top level, or a block that is open. */
interface Block {
  readonly site: Site;
  readonly surroundings: Surroundings;
  readonly outer?: Block;
  readonly nodes: Node[];
  /** Where `[else]` leads, while it may come. */
  readonly otherwise?: Node[];
}

interface ReadFile {
  readonly source: Source;
  readonly tokens: readonly Token[];
  readonly bytes: number;
}

/** Reads a template and the files that it includes by a constant. Each is read once, and counts each time. */
export class Parser {
  readonly names = new Set<string>();
  includesByName = false;
  readonly #budget = new SourceBudget();
  readonly #references = new Map<Word, { readonly loops: Surroundings['loops']; readonly reference: Reference }>();
  readonly #read = new Map<string, ReadFile>();

  constructor(
    private readonly files: TemplateFiles,
    private readonly compress: boolean,
  ) {}

  /** Adds the nodes of the file `name` to `nodes`. */
  parse(name: string, surroundings: Surroundings, includedAt?: Site, nodes: Node[] = []): Node[] {
    if (includedAt) checkIncludeDepth(includedAt);
    const { source, tokens, bytes } = this.#file(name, includedAt);
    this.#budget.spend(bytes);
    let block: Block = { site: { source, offset: 0, includedAt }, surroundings, nodes };
    for (const token of tokens) {
      if (typeof token === 'string') {
        block.nodes.push(token);
        continue;
      }
      const site = { source, offset: token.offset, includedAt };
      try {
        block = this.#take(token, site, block);
      } catch (error) {
        throw blame(site, error);
      }
    }
    if (block.outer)
      throw errorAt(block.site, 'TEMPLATE_SYNTAX', 'This block is never closed. Add [end] in the same file.');
    return nodes;
  }

  #file(name: string, includedAt: Site | undefined): ReadFile {
    const beside = includedAt?.source.file;
    const key = `${beside}\0${name}`;
    let file = this.#read.get(key);
    if (!file) {
      const source = this.files.load(name, beside);
      const tokens = tokenize({ source, offset: 0, includedAt }, this.compress);
      file = { source, tokens, bytes: Buffer.byteLength(source.text) };
      this.#read.set(key, file);
    }
    return file;
  }

  /** Returns the block that is open after the directive. */
  #take({ words: [head, ...written] }: Directive, site: Site, block: Block): Block {
    const { surroundings, nodes } = block;
    const filledIn = (word: Word): Word => withArguments(word, surroundings.args, this.#budget);
    const refer = (word: Word): Reference => this.#refer(word, surroundings);
    const keyword = bareName(head) ?? '';
    const words = written.map(filledIn);
    const [first, ...rest] = words;

    if (keyword === 'end' && first === undefined)
      return block.outer ?? refuse('This [end] closes no block. Remove it.');
    if (keyword === 'else' && first === undefined) {
      if (!block.otherwise) refuse('[else] belongs once inside an [if-any], [if-index] or [is].');
      return { ...block, nodes: block.otherwise, otherwise: undefined };
    }
    if (keyword === 'for' && typeof first === 'object' && rest.length === 0) {
      const body: Node[] = [];
      nodes.push({ kind: 'for', site, list: refer(first), body });
      return open(block, site, body, { loops: [...surroundings.loops, first] });
    }
    if (keyword === 'format' && typeof first === 'string' && rest.length === 0) {
      return open(block, site, nodes, { print: formatPrinter(first) });
    }
    if (keyword === 'include' && first !== undefined) {
      const inside = { ...surroundings, args: rest };
      // What a file chosen later does with its arguments is not known yet, so they count as read.
      if (typeof first === 'object') rest.forEach(refer);
      this.#include(refer(first), inside, site, nodes);
      return block;
    }
    const condition =
      (keyword === 'if-any' || keyword === 'is' || keyword === 'if-index') && conditionOf(keyword, words, refer);
    if (condition) {
      const [body, otherwise]: [Node[], Node[]] = [[], []];
      nodes.push({ kind: 'if', site, condition, body, otherwise });
      return { ...open(block, site, body), otherwise };
    }
    if (USAGE.has(keyword)) refuse(`These arguments do not fit. Write ${USAGE.get(keyword)}.`);
    nodes.push({
      kind: 'print',
      site,
      value: refer(filledIn(head)),
      args: words.map(refer),
      print: surroundings.print,
    });
    return block;
  }

  #refer(word: Word, { loops }: Surroundings): Reference {
    const last = this.#references.get(word);
    if (last?.loops === loops) return last.reference;
    const reference = referenceOf(word, loops, this.names);
    this.#references.set(word, { loops, reference });
    return reference;
  }

  #include(file: Reference, surroundings: Surroundings, site: Site, nodes: Node[]): void {
    if (typeof file === 'object') {
      this.includesByName = true;
      nodes.push({ kind: 'include', site, file, surroundings });
    } else {
      this.parse(String(file), surroundings, site, nodes);
    }
  }
}

function open(outer: Block, site: Site, nodes: Node[], changes: Partial<Surroundings> = {}): Block {
  const depth = outer.surroundings.depth + 1;
  checkBlockDepth(depth);
  return { site, outer, nodes, surroundings: { ...outer.surroundings, ...changes, depth } };
}

function refuse(message: string): never {
  throw new PageLookupError('TEMPLATE_SYNTAX', message);
}
