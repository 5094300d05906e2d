import { PageLookupError } from '../../errors.js';
import { errorAt, locateError, type SourceLocation } from '../../template/source/location.js';
import type { Source } from '../../template/source/source.js';
import type { TemplateFiles } from '../../template/source/template-files.js';
import { checkBlockDepth, checkIncludeDepth, SourceBudget } from '../source-budget.js';
import { bareName, conditionOf } from './conditions.js';
import { formatPrinter } from './formats.js';
import type { Node, Reference, Scope } from './nodes.js';
import { referenceOf, withArguments } from './references.js';
import { type Directive, type Token, tokenize, type Word } from './tokenize.js';

const USAGE: ReadonlyMap<string, string> = new Map([
  ['for', '[for NAME]'],
  ['if-any', '[if-any NAME …]'],
  ['if-index', '[if-index NAME odd], or even, first, last or a number'],
  ['is', '[is NAME "text"] or [is NAME OTHER]'],
  ['include', '[include "file" ARGUMENT …] or [include NAME ARGUMENT …]'],
  ['else', '[else] without arguments'],
  ['end', '[end] without arguments'],
]);

/** A file's top level, or a block that is open. */
interface Block {
  readonly location: SourceLocation;
  readonly scope: Scope;
  readonly outer?: Block;
  readonly nodes: Node[];
  /** The list that receives the nodes after `[else]`. It is undefined where `[else]` is not allowed. */
  readonly otherwise?: Node[];
}

interface TokenizedFile {
  readonly source: Source;
  readonly tokens: readonly Token[];
  readonly bytes: number;
}

/**
 * Parses a template and the files that it includes by a constant name. Each file is read once, but every inclusion
 * counts towards the size limit.
 */
export class Parser {
  readonly names = new Set<string>();
  readonly objectNames = new Set<string>();
  /** Whether some `[include]` takes its file name from a value. */
  hasDynamicInclude = false;
  readonly #budget = new SourceBudget();
  readonly #references = new Map<Word, { readonly loops: Scope['loops']; readonly reference: Reference }>();
  readonly #filesRead = new Map<string, TokenizedFile>();

  constructor(
    private readonly files: TemplateFiles,
    private readonly compress: boolean,
  ) {}

  /** Adds the nodes of the file `name` to `nodes`. */
  parse(name: string, scope: Scope, includedAt?: SourceLocation, nodes: Node[] = []): Node[] {
    if (includedAt) checkIncludeDepth(includedAt);
    const { source, tokens, bytes } = this.#file(name, includedAt);
    this.#budget.spend(bytes);
    let block: Block = { location: { source, offset: 0, includedAt }, scope, nodes };
    for (const token of tokens) {
      if (typeof token === 'string') {
        block.nodes.push(token);
        continue;
      }
      const location = { source, offset: token.offset, includedAt };
      try {
        block = this.#directive(token, location, block);
      } catch (error) {
        throw locateError(location, error);
      }
    }
    if (block.outer) {
      throw errorAt(block.location, 'TEMPLATE_SYNTAX', 'This block is never closed. Add [end] in the same file.');
    }
    return nodes;
  }

  #file(name: string, includedAt: SourceLocation | undefined): TokenizedFile {
    const includingFile = includedAt?.source.file;
    const key = `${includingFile}\0${name}`;
    let file = this.#filesRead.get(key);
    if (!file) {
      const source = this.files.load(name, includingFile);
      const tokens = tokenize({ source, offset: 0, includedAt }, this.compress);
      file = { source, tokens, bytes: Buffer.byteLength(source.text) };
      this.#filesRead.set(key, file);
    }
    return file;
  }

  /** Parses one directive, and returns the block that is open after it. */
  #directive({ words: [head, ...written] }: Directive, location: SourceLocation, block: Block): Block {
    const { scope, nodes } = block;
    const substitute = (word: Word): Word => withArguments(word, scope.args, this.#budget);
    const toReference = (word: Word): Reference => this.#toReference(word, scope);
    const keyword = bareName(head) ?? '';
    const words = written.map(substitute);
    const [first, ...rest] = words;

    if (keyword === 'end' && first === undefined) {
      return block.outer ?? refuse('This [end] closes no block. Remove it.');
    }
    if (keyword === 'else' && first === undefined) {
      if (!block.otherwise) refuse('[else] may appear only once, directly inside an [if-any], [if-index] or [is].');
      return { ...block, nodes: block.otherwise, otherwise: undefined };
    }
    if (keyword === 'for' && typeof first === 'object' && rest.length === 0) {
      const body: Node[] = [];
      nodes.push({ kind: 'for', location, list: toReference(first), body });
      return open(block, location, body, { loops: [...scope.loops, first] });
    }
    if (keyword === 'format' && typeof first === 'string' && rest.length === 0) {
      return open(block, location, nodes, { print: formatPrinter(first) });
    }
    if (keyword === 'include' && first !== undefined) {
      const inside = { ...scope, args: rest };
      // The file is chosen only during rendering, so assume that it reads all its arguments.
      if (typeof first === 'object') rest.forEach(toReference);
      this.#include(toReference(first), inside, location, nodes);
      return block;
    }
    const condition =
      (keyword === 'if-any' || keyword === 'is' || keyword === 'if-index') && conditionOf(keyword, words, toReference);
    if (condition) {
      const [body, otherwise]: [Node[], Node[]] = [[], []];
      nodes.push({ kind: 'if', location, condition, body, otherwise });
      return { ...open(block, location, body), otherwise };
    }
    if (USAGE.has(keyword)) refuse(`This directive has the wrong arguments. Write ${USAGE.get(keyword)}.`);
    nodes.push({
      kind: 'print',
      location,
      value: toReference(substitute(head)),
      args: words.map(toReference),
      print: scope.print,
    });
    return block;
  }

  #toReference(word: Word, { loops }: Scope): Reference {
    const last = this.#references.get(word);
    if (last?.loops === loops) return last.reference;
    const reference = referenceOf(word, loops, this);
    this.#references.set(word, { loops, reference });
    return reference;
  }

  #include(file: Reference, scope: Scope, location: SourceLocation, nodes: Node[]): void {
    if (typeof file === 'object') {
      this.hasDynamicInclude = true;
      nodes.push({ kind: 'include', location, file, scope });
    } else {
      this.parse(String(file), scope, location, nodes);
    }
  }
}

function open(outer: Block, location: SourceLocation, nodes: Node[], changes: Partial<Scope> = {}): Block {
  const depth = outer.scope.depth + 1;
  checkBlockDepth(depth);
  return { location, outer, nodes, scope: { ...outer.scope, ...changes, depth } };
}

function refuse(message: string): never {
  throw new PageLookupError('TEMPLATE_SYNTAX', message);
}
