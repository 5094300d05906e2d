import type { ParseContext } from '../parse/includes.js';
import type { Node } from '../parse/nodes.js';
import { parse } from '../parse/parse.js';
import type { Source } from '../source/source.js';
import { declareNames } from './declare-names.js';
import { generateAsync, generateSync } from './generate.js';
import type { Run } from './run.js';
import type { Scope } from './scope.js';

/** One text, parsed and checked. Each of its two functions is generated when it is first needed. */
export class Compiled {
  readonly nodes: readonly Node[];
  readonly root: Scope;
  #output: ((run: Run) => string) | undefined;
  #render: ((run: Run) => Promise<string>) | undefined;

  constructor(source: Source, context: ParseContext) {
    this.nodes = parse(source, context);
    this.root = declareNames(this.nodes, context.settings);
  }

  output(run: Run): string {
    this.#output ??= generateSync(this.nodes, this.root);
    return this.#output(run);
  }

  render(run: Run): Promise<string> {
    this.#render ??= generateAsync(this.nodes, this.root);
    return this.#render(run);
  }
}
