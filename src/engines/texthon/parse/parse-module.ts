import { errorAt, locateError, type SourceLocation } from '../../../template/source/location.js';
import { didYouMean } from '../../../text/nearest.js';
import { checkBlockDepth } from '../../source-budget.js';
import { DirectiveLine, type Load, type Tokens } from './directive-line.js';
import { type CodeBudget, Script } from './script.js';
import { IDENTIFIER, piecesOf } from './text-line.js';

const KEYWORDS = ['template', 'end', 'load', 'import', 'attribute'];

export interface ParsedTemplate {
  /** This is `undefined` if the template has no parameter list, and so takes any arguments. */
  readonly params: readonly string[] | undefined;
  readonly script: Script;
}

export interface ParsedModule {
  readonly imports: Pick<Load, 'location' | 'name' | 'alias'>[];
  readonly loads: Load[];
  readonly attributes: Map<string, Script>;
  readonly templates: Map<string, ParsedTemplate>;
}

/** Parses a file line by line. Text outside a `#template` is ignored. */
export function parseModule(file: SourceLocation, tokens: Tokens, budget: CodeBudget): ParsedModule {
  const parser = new ModuleParser(tokens, budget);
  for (const { 0: line, index: offset } of file.source.text.matchAll(/[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n/g)) {
    const location = { ...file, offset };
    try {
      parser.take(line, location);
    } catch (error) {
      throw locateError(location, error);
    }
  }
  return parser.finish();
}

class ModuleParser {
  readonly #module: ParsedModule = { imports: [], loads: [], attributes: new Map(), templates: new Map() };
  /** The script of the `#template` that is currently open. */
  #script: Script | undefined;
  readonly #blocks: SourceLocation[] = [];
  /** Consecutive lines of plain text are collected here, and printed in one step. */
  #text = '';

  constructor(
    private readonly tokens: Tokens,
    private readonly budget: CodeBudget,
  ) {}

  take(line: string, location: SourceLocation): void {
    const { directiveToken } = this.tokens;
    const past = (length: number): SourceLocation => ({ ...location, offset: location.offset + length });
    if (line.startsWith(directiveToken)) {
      this.#directive(
        new DirectiveLine(this.#withoutCommentEnd(line).slice(directiveToken.length), past(directiveToken.length)),
        location,
      );
    } else if (this.#script) {
      const skipped = Number(line.startsWith('\\') && line.replace(/^\\+/, '').startsWith(directiveToken));
      this.#textLine(this.#script, line.slice(skipped), past(skipped));
    }
  }

  finish(): ParsedModule {
    if (!this.#script) return this.#module;
    throw errorAt(
      this.#script.location,
      'TEMPLATE_SYNTAX',
      `This template never ends. Add "${this.tokens.directiveToken}end template".`,
    );
  }

  /** Removes the closing `-->` from a directive that is written as an HTML comment. */
  #withoutCommentEnd(line: string): string {
    const text = line.trimEnd();
    return text.startsWith('<!--') && text.endsWith('-->') ? text.slice(0, -3).trimEnd() : text;
  }

  #textLine(script: Script, line: string, location: SourceLocation): void {
    for (const piece of piecesOf(line, location, this.tokens.placeholder)) {
      if (typeof piece === 'string') {
        this.#text += piece;
      } else {
        this.#flushText(script, location);
        script.add('_$.print((', piece.code, piece.offset, '));');
      }
    }
  }

  #flushText(script: Script, location: SourceLocation): void {
    script.addText(this.#text, location.offset);
    this.#text = '';
  }

  #directive(line: DirectiveLine, location: SourceLocation): void {
    const command = line.take(/^(?:[*!{}]|\w+)/) ?? '';
    if (command === '*') return;
    const refuse = (message: string): never => {
      throw errorAt(location, 'TEMPLATE_SYNTAX', message);
    };
    const inside = ['!', '{', '}', 'end'].includes(command);
    if (!inside && !KEYWORDS.includes(command)) {
      refuse(
        `This line is not a valid directive.${didYouMean(command, KEYWORDS) || ' To print the line, put a backslash before it.'}`,
      );
    }
    if (inside !== (this.#script !== undefined)) {
      refuse(
        inside
          ? 'This directive belongs inside a template.'
          : 'This directive belongs outside templates. End the template above first.',
      );
    }
    if (this.#script) this.#statement(command, line, this.#script, location);
    else this.#definition(command, line, location);
  }

  #statement(command: string, line: DirectiveLine, script: Script, location: SourceLocation): void {
    this.#flushText(script, location);
    const { offset } = line.location;
    if (command === '!') {
      script.add('', line.rest, offset, ';');
    } else if (command === '{') {
      checkBlockDepth(this.#blocks.push(location));
      // The line may end in Python's colon, in JavaScript's brace, or in neither.
      script.add('', /^(?:case|default)\b/.test(line.rest) ? line.rest : line.rest.replace(/[:{]$/, ''), offset, '{');
    } else if (command === '}') {
      if (!this.#blocks.pop()) throw errorAt(location, 'TEMPLATE_SYNTAX', 'This directive closes no block. Remove it.');
      script.add('}', line.rest, offset, '');
    } else {
      line.expect(/^template\b/, '"template"');
      const open = this.#blocks.pop();
      if (open) {
        throw errorAt(open, 'TEMPLATE_SYNTAX', `This block is never closed. Add "${this.tokens.directiveToken}}".`);
      }
      this.#script = undefined;
    }
  }

  #definition(command: string, line: DirectiveLine, location: SourceLocation): void {
    const { imports, loads, attributes, templates } = this.#module;
    if (command === 'import') imports.push(line.nameAndAlias());
    else if (command === 'load') loads.push(line.load(this.tokens));
    else {
      const name = line.expect(IDENTIFIER, 'a name');
      if (templates.has(name) || attributes.has(name)) {
        throw errorAt(location, 'TEMPLATE_SYNTAX', `"${name}" is defined twice. Rename one of them.`);
      }
      const script = new Script(location, this.budget);
      if (command === 'template') {
        templates.set(name, { params: line.list(() => line.expect(IDENTIFIER, "a parameter's name")), script });
        this.#script = script;
      } else {
        line.take(/^=/);
        script.add('return (', line.rest, line.location.offset, ')');
        attributes.set(name, script);
      }
    }
  }
}
