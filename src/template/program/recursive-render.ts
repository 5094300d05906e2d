import { randomUUID } from 'node:crypto';
import { CompiledSource } from '../compile/compiled-source.js';
import { checkSourceSize } from '../limits.js';
import { hasTags } from '../parse/tokenize.js';
import type { Params } from '../render/params.js';
import { RenderState } from '../render/render-state.js';
import { Source } from '../source/source.js';
import { filesFor, type Program } from './program.js';

/**
 * One render with `recursiveTemplates`, where the output of each pass is the template of the next.
 *
 * Text from a request is replaced with a random placeholder until the last pass is over, so that it is never parsed.
 */
export class RecursiveRender {
  readonly #token = randomUUID();
  readonly #requestTexts: string[] = [];

  constructor(
    private readonly program: Program,
    private readonly params: Params,
    private readonly template: object,
  ) {}

  output(): string {
    let text = '';
    for (const pass of this.#passes(() => text)) text = pass.output(this.#renderState(pass));
    return this.#restoreRequestText(text);
  }

  async render(): Promise<string> {
    let text = '';
    for (const pass of this.#passes(() => text)) text = await pass.render(this.#renderState(pass));
    return this.#restoreRequestText(text);
  }

  *#passes(printed: () => string): Generator<CompiledSource> {
    const { compiled, settings, origin } = this.program;
    yield compiled;
    const { file } = origin.source;
    for (let left = settings.extraPasses; left > 0 && hasTags(printed()); left--) {
      checkSourceSize(Buffer.byteLength(printed()), file);
      // The label starts with the file's path, so that includes are still looked for in the file's folder.
      const source = new Source(printed(), file && `${file} (as printed by pass ${settings.extraPasses - left + 1})`);
      const context = { settings: { ...settings, extraPasses: left - 1 }, files: filesFor(settings), notes: new Map() };
      yield new CompiledSource(source, context);
    }
  }

  #renderState({ root }: CompiledSource): RenderState {
    const maskRequestText = (text: string): string => `${this.#token}-${this.#requestTexts.push(text) - 1}-`;
    return new RenderState(this.params.copyFor(root).slots(), this.template, root.settings, maskRequestText);
  }

  #restoreRequestText(text: string): string {
    return text.replace(
      new RegExp(`${this.#token}-(\\d+)-`, 'g'),
      (_, index) => this.#requestTexts[Number(index)] ?? '',
    );
  }
}
