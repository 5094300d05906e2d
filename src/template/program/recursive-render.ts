import { randomUUID } from 'node:crypto';
import { Compiled } from '../compile/compiled-source.js';
import { checkSourceSize } from '../limits.js';
import { hasTags } from '../parse/tokenize.js';
import type { Params } from '../render/params.js';
import { Run } from '../render/render-state.js';
import { Source } from '../source/source.js';

import { filesFor, type Program } from './program.js';

/**
 * One output under `recursiveTemplates`: what a pass prints is the template of the next.
 * Until the last pass is over, a random token stands in for each text from a request, so that none is ever parsed.
 */
export class Recursion {
  readonly #token = randomUUID();
  readonly #shielded: string[] = [];

  constructor(
    private readonly program: Program,
    private readonly params: Params,
    private readonly template: object,
  ) {}

  output(): string {
    let text = '';
    for (const pass of this.#passes(() => text)) text = pass.output(this.#run(pass));
    return this.#unshield(text);
  }

  async render(): Promise<string> {
    let text = '';
    for (const pass of this.#passes(() => text)) text = await pass.render(this.#run(pass));
    return this.#unshield(text);
  }

  *#passes(printed: () => string): Generator<Compiled> {
    const { compiled, settings, origin } = this.program;
    yield compiled;
    const { file } = origin.source;
    for (let left = settings.extraPasses; left > 0 && hasTags(printed()); left--) {
      checkSourceSize(Buffer.byteLength(printed()), file);
      // The label keeps the file's folder, which includes are looked for in.
      const source = new Source(printed(), file && `${file} (as printed by pass ${settings.extraPasses - left + 1})`);
      const context = { settings: { ...settings, extraPasses: left - 1 }, files: filesFor(settings), notes: new Map() };
      yield new Compiled(source, context);
    }
  }

  #run({ root }: Compiled): Run {
    const shield = (text: string): string => `${this.#token}-${this.#shielded.push(text) - 1}-`;
    return new Run(this.params.copyFor(root).slots(), this.template, root.settings, shield);
  }

  #unshield(text: string): string {
    return text.replace(new RegExp(`${this.#token}-(\\d+)-`, 'g'), (_, index) => this.#shielded[Number(index)] ?? '');
  }
}
