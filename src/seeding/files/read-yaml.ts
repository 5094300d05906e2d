import {
  Composer,
  CST,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
} from 'yaml';
import { type ErrorCode, PageLookupError } from '../../errors.js';
import { MAX_YAML_ALIASES, MAX_YAML_DEPTH } from '../limits.js';
import type { RawRecord } from './raw-record.js';

const HINTS: Readonly<Record<string, string>> = {
  BLOCK_AS_IMPLICIT_KEY: ' If a text holds ": ", put it in quotes.',
  BAD_SCALAR_START: ' Put the text in quotes.',
  UNEXPECTED_TOKEN: ' If a text starts with a bracket or a quote, put all of it in quotes.',
};

/** Slips of typing that the eye misses, and that the parser reports as something else. */
const SLIPS: readonly (readonly [RegExp, string])[] = [
  [/^ *\t/, 'The line is indented with a tab. Use spaces'],
  [/^[ -]*[\w.]+:[^\S \t]|^[ -]*[^\S \t]/, 'The line has a no-break or wide space. Type a plain one'],
  [/^[ -]*[\w.]+:[^\s/]/, 'A space must follow the colon after a key'],
];

/** A list of rows. `null` and `~` are NULL; every other scalar is the text as typed. */
export function readYamlRows(text: string, file: string): RawRecord[] {
  const yaml = new YamlText(text, file, /^(null|~|)$/);
  return yaml.documents.flatMap(({ contents }) => {
    if (isSeq(contents)) return contents.items.flatMap((item) => (yaml.isEmpty(item) ? [] : yaml.record(item)));
    if (yaml.isEmpty(contents)) return [];
    throw yaml.fault(contents, 'This must be a list of rows, each starting with "- ".');
  });
}

/** Keys and values, from the opening `---` on. Only a key with nothing after it is NULL. */
export function readFrontMatter(text: string, file: string): RawRecord {
  const yaml = new YamlText(text, file, /^$/);
  const contents = yaml.documents[0]?.contents;
  return yaml.isEmpty(contents) ? { names: [], cells: [], line: 1 } : yaml.record(contents);
}

class YamlText {
  readonly documents: Document.Parsed[];
  private readonly counter = new LineCounter();

  constructor(
    text: string,
    private readonly file: string,
    private readonly nothing: RegExp,
  ) {
    this.documents = [...new Composer({ schema: 'failsafe', uniqueKeys: false }).compose(this.tokens(text))];
    const [error] = this.documents.flatMap(({ errors }) => errors);
    if (!error) return;
    const [offset] = error.pos;
    const [line = ''] = text.slice(text.lastIndexOf('\n', offset - 1) + 1).split('\n', 1);
    const slip = SLIPS.find(([pattern]) => pattern.test(line))?.[1];
    const cause = slip ? `${slip}.` : `${error.message}.${HINTS[error.code] ?? ''}`;
    throw this.faultAt(offset, `This is not valid YAML: ${cause}`);
  }

  isEmpty(node: unknown): boolean {
    return !node || (isScalar(node) && !node.value);
  }

  record(node: unknown): RawRecord {
    if (!isMap(node)) throw this.fault(node, 'Keys and values are expected here, such as "title: Hello".');
    const names = node.items.map(({ key }) => this.scalar(key, 'A key') ?? '');
    const cells = node.items.map(({ value }, index) => this.scalar(value, `The value of "${names[index]}"`));
    const lineOf = (part: unknown): number => this.counter.linePos(startOf(part)).line;
    return { names, cells, line: lineOf(node), lines: node.items.map(({ key }) => lineOf(key)) };
  }

  fault(node: unknown, message: string): PageLookupError {
    return this.faultAt(startOf(node), message);
  }

  private scalar(given: unknown, what: string): string | null {
    const node = isAlias(given) ? this.documents.map((document) => given.resolve(document)).find(Boolean) : given;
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
  private *tokens(text: string): Generator<CST.Token> {
    const parser = new Parser(this.counter.addNewLine);
    this.counter.addNewLine(0);
    let [aliases, previous] = [0, ''];
    for (const lexeme of new Lexer().lex(text)) {
      if (lexeme.startsWith('*') && previous !== CST.SCALAR && ++aliases > MAX_YAML_ALIASES) {
        throw this.faultAt(parser.offset, `A YAML file is limited to ${MAX_YAML_ALIASES} aliases.`, 'LIMIT_EXCEEDED');
      }
      // The stack also holds the document and the scalar that is being read.
      if (parser.stack.length > MAX_YAML_DEPTH + 2) {
        throw this.faultAt(parser.offset, `YAML nesting is limited to ${MAX_YAML_DEPTH} levels.`, 'LIMIT_EXCEEDED');
      }
      previous = lexeme;
      yield* parser.next(lexeme);
    }
    yield* parser.end();
  }

  private faultAt(offset: number, message: string, code: ErrorCode = 'SEED_INVALID'): PageLookupError {
    return new PageLookupError(code, message, { file: this.file, line: this.counter.linePos(offset).line });
  }
}

function startOf(node: unknown): number {
  return (isNode(node) && node.range?.[0]) || 0;
}
