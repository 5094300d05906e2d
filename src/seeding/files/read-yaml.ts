import {
  Composer,
  CST,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
  visit,
  type YAMLError,
} from 'yaml';
import { type ErrorCode, PageLookupError } from '../../errors.js';
import { MAX_YAML_ALIASES, MAX_YAML_DEPTH, MAX_YAML_TOKENS } from '../limits.js';
import { type FrontMatter, NO_FRONT_MATTER, type Typed } from './pages/front-matter.js';
import type { RawRecord } from './tables/raw-record.js';

const ROWS_AT_ONCE = 50;

const HINTS: Readonly<Record<string, string>> = {
  BLOCK_AS_IMPLICIT_KEY: ' If a text holds ": ", put it in quotes.',
  BAD_SCALAR_START: ' Put the text in quotes.',
  UNEXPECTED_TOKEN: ' If a text starts with a bracket or a quote, put all of it in quotes.',
};

/** These typing mistakes are easy to overlook, and the parser's own messages for them mislead. */
const SLIPS: readonly (readonly [RegExp, string])[] = [
  [/^ *\t/, 'The line is indented with a tab. Use spaces'],
  [/^[ -]*[\w.]+:[^\S \t]|^[ -]*[^\S \t]/, 'The line has a no-break or wide space. Type a plain one'],
  [/^[ -]*[\w.]+:[^\s/]/, 'A space must follow the colon after a key'],
];

/** Reads a list of rows. `null` and `~` are NULL, and every other scalar is the text as typed. */
export function readYamlRows(text: string, file: string): RawRecord[] {
  const yaml = new YamlText(text, file, /^(null|~|)$/);
  const records: RawRecord[] = [];
  for (const contents of yaml.parts()) {
    if (yaml.isEmpty(contents)) continue;
    if (!isSeq(contents)) throw yaml.fault(contents, 'This must be a list of rows, each starting with "- ".');
    for (const item of contents.items) if (!yaml.isEmpty(item)) records.push(yaml.record(item));
  }
  return records;
}

/** Reads front matter, starting at the opening `---`. Only a key with nothing after it is NULL. */
export function readYamlFrontMatter(text: string, file: string): FrontMatter {
  const yaml = new YamlText(text, file, /^$/);
  const [contents] = [...yaml.parts()];
  return yaml.isEmpty(contents) ? NO_FRONT_MATTER : yaml.frontMatter(contents);
}

class YamlText {
  private readonly counter = new LineCounter();
  private readonly anchors = new Map<string, unknown>();
  private readonly aliased = new Map<unknown, unknown>();

  constructor(
    private readonly text: string,
    private readonly file: string,
    private readonly nothing: RegExp,
  ) {}

  /** Yields the content of each YAML document. A long list is yielded in several parts. */
  *parts(): Generator<unknown> {
    for (const document of new Composer({ schema: 'failsafe', uniqueKeys: false }).compose(this.tokens())) {
      if (document.errors[0]) throw this.invalid(document.errors[0]);
      visit(document, {
        Alias: (_, alias) => void this.aliased.set(alias, this.anchors.get(alias.source)),
        Value: (_, node) => void (node.anchor && this.anchors.set(node.anchor, node)),
      });
      yield document.contents;
    }
  }

  isEmpty(node: unknown): boolean {
    return !node || (isScalar(node) && !node.value);
  }

  record(node: unknown): RawRecord {
    const { names, cells, lines } = this.entries(node, (value, what) => this.scalar(value, what));
    return { names, cells, lines, line: this.lineOf(node) };
  }

  frontMatter(node: unknown): FrontMatter {
    return this.entries(node, (value, what) => this.nested(value, what));
  }

  fault(node: unknown, message: string): PageLookupError {
    return this.faultAt(startOf(node), message);
  }

  private entries<T>(
    node: unknown,
    read: (value: unknown, what: string) => T,
  ): { names: string[]; cells: T[]; lines: number[] } {
    if (!isMap(node)) throw this.fault(node, 'Keys and values are expected here, such as "title: Hello".');
    const names = node.items.map(({ key }) => this.scalar(key, 'A key') ?? '');
    const cells = node.items.map(({ value }, index) => read(value, `The value of "${names[index]}"`));
    return { names, cells, lines: node.items.map(({ key }) => this.lineOf(key)) };
  }

  private nested(node: unknown, what: string): Typed {
    if (isSeq(node)) return node.items.map((item) => this.nested(item, what));
    if (!isMap(node)) return this.scalar(node, what);
    const { names, cells } = this.frontMatter(node);
    const map = new Map<string, Typed>();
    for (const [index, name] of names.entries()) {
      if (map.has(name)) throw this.fault(node.items[index]?.key, `"${name}" is said twice. Remove one of the two.`);
      map.set(name, cells[index] ?? null);
    }
    return Object.fromEntries(map);
  }

  private lineOf(node: unknown): number {
    return this.counter.linePos(startOf(node)).line;
  }

  private scalar(given: unknown, what: string): string | null {
    const node = isAlias(given) ? this.aliased.get(given) : given;
    if (node === null) return null;
    if (isScalar(node)) {
      if (node.tag?.startsWith('!')) throw this.fault(given, `${what} starts with "!". Put it in quotes.`);
      const text = typeof node.value === 'string' ? node.value : (node.source ?? '');
      return node.type === 'PLAIN' && this.nothing.test(text) ? null : text;
    }
    const kind = node ? 'a list or a mapping (nor an alias of one)' : 'an alias that has no anchor';
    throw this.fault(given, `${what} must be text, not ${kind}. If it is text, put it in quotes.`);
  }

  /** The limits are checked while the text is read, before anything recurses into it. */
  private *tokens(): Generator<CST.Token> {
    const parser = new Parser(this.counter.addNewLine);
    this.counter.addNewLine(0);
    let [aliases, held, previous] = [0, 0, ''];
    for (const lexeme of new Lexer().lex(this.text)) {
      if (lexeme.startsWith('*') && previous !== CST.SCALAR && ++aliases > MAX_YAML_ALIASES) {
        throw this.faultAt(parser.offset, `A YAML file is limited to ${MAX_YAML_ALIASES} aliases.`, 'LIMIT_EXCEEDED');
      }
      // The stack also holds the document and the scalar that is being read.
      if (parser.stack.length > MAX_YAML_DEPTH + 2) {
        throw this.faultAt(parser.offset, `YAML nesting is limited to ${MAX_YAML_DEPTH} levels.`, 'LIMIT_EXCEEDED');
      }
      if (++held > MAX_YAML_TOKENS) {
        const message = `Over ${MAX_YAML_TOKENS} YAML tokens are in one piece. Start each row with "- ", or use CSV.`;
        throw this.faultAt(parser.offset, message, 'LIMIT_EXCEEDED');
      }
      previous = lexeme;
      for (const token of [...parser.next(lexeme), ...takeFinishedRows(parser)]) {
        held = 0;
        yield token;
      }
    }
    yield* parser.end();
  }

  private invalid({ pos: [offset], message, code }: YAMLError): PageLookupError {
    const [line = ''] = this.text.slice(this.text.lastIndexOf('\n', offset - 1) + 1).split('\n', 1);
    const slip = SLIPS.find(([pattern]) => pattern.test(line))?.[1];
    const cause = slip ? `${slip}.` : `${message}.${HINTS[code] ?? ''}`;
    return this.faultAt(offset, `This is not valid YAML: ${cause}`);
  }

  private faultAt(offset: number, message: string, code: ErrorCode = 'SEED_INVALID'): PageLookupError {
    return new PageLookupError(code, message, { file: this.file, line: this.counter.linePos(offset).line });
  }
}

/**
 * Takes the finished rows out of the parser as a document, because a whole file's syntax tree would not fit in memory.
 */
function takeFinishedRows({ stack: [document, list] }: Parser): CST.Document[] {
  // The parser may still attach comments to the row before the current one, so both of these stay.
  if (document?.type !== 'document' || list?.type !== 'block-seq' || list.items.length < ROWS_AT_ONCE + 2) return [];
  return [{ ...document, value: { ...list, items: list.items.splice(0, ROWS_AT_ONCE) } }];
}

function startOf(node: unknown): number {
  return (isNode(node) && node.range?.[0]) || 0;
}
