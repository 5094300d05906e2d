import { blame, errorAt, type Site } from '../../../template/source/location.js';
import { didYouMean } from '../../../text/nearest.js';
import { checkBlockDepth } from '../../source-budget.js';
import { DirectiveLine, type Load, type Tokens } from './directive-line.js';
import { type CodeBudget, Script } from './script.js';
import { IDENTIFIER, piecesOf } from './text-line.js';

const KEYWORDS = ['template', 'end', 'load', 'import', 'attribute'];

export interface ParsedTemplate {
  /** `undefined` if it has no list, and takes any arguments. */
  readonly params: readonly string[] | undefined;
  readonly script: Script;
}

export interface ParsedModule {
  readonly imports: Pick<Load, 'site' | 'name' | 'alias'>[];
  readonly loads: Load[];
  readonly attributes: Map<string, Script>;
  readonly templates: Map<string, ParsedTemplate>;
}

/** Reads a file line by line. Text outside a `#template` is ignored. */
export function parseModule(file: Site, tokens: Tokens, budget: CodeBudget): ParsedModule {
  const parser = new ModuleParser(tokens, budget);
  for (const { 0: line, index: offset } of file.source.text.matchAll(/[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n/g)) {
    const site = { ...file, offset };
    try {
      parser.take(line, site);
    } catch (error) {
      throw blame(site, error);
    }
  }
  return parser.finish();
}

class ModuleParser {
  readonly #module: ParsedModule = { imports: [], loads: [], attributes: new Map(), templates: new Map() };
  /** Of the `#template` that is open. */
  #script: Script | undefined;
  readonly #blocks: Site[] = [];
  /** Lines of plain text are gathered, and printed as one. */
  #text = '';

  constructor(
    private readonly tokens: Tokens,
    private readonly budget: CodeBudget,
  ) {}

  take(line: string, site: Site): void {
    const { directiveToken } = this.tokens;
    const past = (length: number): Site => ({ ...site, offset: site.offset + length });
    if (line.startsWith(directiveToken)) {
      this.#directive(
        new DirectiveLine(this.#uncommented(line).slice(directiveToken.length), past(directiveToken.length)),
        site,
      );
    } else if (this.#script) {
      const skipped = Number(line.startsWith('\\') && line.replace(/^\\+/, '').startsWith(directiveToken));
      this.#textLine(this.#script, line.slice(skipped), past(skipped));
    }
  }

  finish(): ParsedModule {
    if (!this.#script) return this.#module;
    throw errorAt(
      this.#script.site,
      'TEMPLATE_SYNTAX',
      `This template never ends. Add "${this.tokens.directiveToken}end template".`,
    );
  }

  /** A directive that opens an HTML comment may close it. */
  #uncommented(line: string): string {
    const text = line.trimEnd();
    return text.startsWith('<!--') && text.endsWith('-->') ? text.slice(0, -3).trimEnd() : text;
  }

  #textLine(script: Script, line: string, site: Site): void {
    for (const piece of piecesOf(line, site, this.tokens.placeholder)) {
      if (typeof piece === 'string') {
        this.#text += piece;
      } else {
        this.#flushText(script, site);
        script.add('_$.print((', piece.code, piece.offset, '));');
      }
    }
  }

  #flushText(script: Script, site: Site): void {
    script.addText(this.#text, site.offset);
    this.#text = '';
  }

  #directive(line: DirectiveLine, site: Site): void {
    const command = line.take(/^(?:[*!{}]|\w+)/) ?? '';
    if (command === '*') return;
    const refuse = (message: string): never => {
      throw errorAt(site, 'TEMPLATE_SYNTAX', message);
    };
    const inside = ['!', '{', '}', 'end'].includes(command);
    if (!inside && !KEYWORDS.includes(command)) {
      refuse(
        `This is no directive.${didYouMean(command, KEYWORDS) || ' To print the line, put a backslash before it.'}`,
      );
    }
    if (inside !== (this.#script !== undefined)) {
      refuse(inside ? 'This belongs inside a template.' : 'This belongs outside templates. End the one above first.');
    }
    if (this.#script) this.#statement(command, line, this.#script, site);
    else this.#definition(command, line, site);
  }

  #statement(command: string, line: DirectiveLine, script: Script, site: Site): void {
    this.#flushText(script, site);
    const { offset } = line.site;
    if (command === '!') {
      script.add('', line.rest, offset, ';');
    } else if (command === '{') {
      checkBlockDepth(this.#blocks.push(site));
      // Python's colon and JavaScript's brace are both welcome.
      script.add('', /^(?:case|default)\b/.test(line.rest) ? line.rest : line.rest.replace(/[:{]$/, ''), offset, '{');
    } else if (command === '}') {
      if (!this.#blocks.pop()) throw errorAt(site, 'TEMPLATE_SYNTAX', 'This closes no block. Remove it.');
      script.add('}', line.rest, offset, '');
    } else {
      line.need(/^template\b/, '"template"');
      const open = this.#blocks.pop();
      if (open)
        throw errorAt(open, 'TEMPLATE_SYNTAX', `This block is never closed. Add "${this.tokens.directiveToken}}".`);
      this.#script = undefined;
    }
  }

  #definition(command: string, line: DirectiveLine, site: Site): void {
    const { imports, loads, attributes, templates } = this.#module;
    if (command === 'import') imports.push(line.nameAndAlias());
    else if (command === 'load') loads.push(line.load(this.tokens));
    else {
      const name = line.need(IDENTIFIER, 'a name');
      if (templates.has(name) || attributes.has(name)) {
        throw errorAt(site, 'TEMPLATE_SYNTAX', `"${name}" is defined twice. Rename one of them.`);
      }
      const script = new Script(site, this.budget);
      if (command === 'template') {
        templates.set(name, { params: line.list(() => line.need(IDENTIFIER, "a parameter's name")), script });
        this.#script = script;
      } else {
        line.take(/^=/);
        script.add('return (', line.rest, line.site.offset, ')');
        attributes.set(name, script);
      }
    }
  }
}
