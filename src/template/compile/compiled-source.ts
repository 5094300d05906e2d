import type { ParseContext } from '../parse/includes.js';
import type { Node } from '../parse/nodes.js';
import { parse } from '../parse/parse.js';
import type { RenderState } from '../render/render-state.js';
import type { Source } from '../source/source.js';
import { declareNames } from './declare-names.js';
import type { Generated } from './function-builder.js';
import { generateAsync, generateSync } from './generate.js';
import type { Scope } from './scope.js';

/** One template text that is parsed, checked and ready to render. */
export class CompiledSource {
  readonly nodes: readonly Node[];
  readonly root: Scope;
  readonly #output: Generated<string>;
  readonly #render: Generated<Promise<string>>;

  constructor(source: Source, context: ParseContext) {
    this.nodes = parse(source, context);
    this.root = declareNames(this.nodes, context.settings);
    this.#output = generateSync(this.nodes, this.root);
    this.#render = generateAsync(this.nodes, this.root);
  }

  output(state: RenderState): string {
    return state.finish(this.#output(state));
  }

  render(state: RenderState): Promise<string> {
    const text = this.#render(state);
    return this.root.settings.dieOnUnsetParams ? text.then((done) => state.finish(done)) : text;
  }
}
