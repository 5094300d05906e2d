import { PageLookupError } from '../../errors.js';
import { MAX_NESTING, MAX_SOURCE_BYTES } from '../limits.js';
import { runPlugins } from '../plugins/run-plugins.js';
import type { Settings } from '../settings.js';
import type { SourceLocation } from '../source/location.js';
import type { Source } from '../source/source.js';
import type { TemplateFiles } from '../source/template-files.js';
import { type Token, tokenize } from './tokenize.js';

export interface ParseContext {
  readonly settings: Settings;
  readonly files: TemplateFiles;
  readonly notes: Map<string, unknown>;
}

export interface TokenizedFile {
  readonly source: Source;
  readonly tokens: readonly Token[];
  readonly bytes: number;
}

/**
 * Loads the files that one template includes. Each file is read once, but every inclusion counts towards the limits.
 */
export class Includes {
  readonly #context: ParseContext;
  readonly #byName = new Map<string, TokenizedFile | undefined>();
  readonly #bySource = new Map<Source, TokenizedFile>();
  readonly #included = new Set<TokenizedFile>();
  readonly #mainFile: string | undefined;
  #bytes: number;

  constructor(main: Source, context: ParseContext) {
    this.#context = context;
    this.#bytes = Buffer.byteLength(main.text);
    this.#mainFile = main.file;
  }

  /**
   * Returns the file that the tag at `location` includes, if any. With `onlyOnce`, a file that was included before is
   * skipped.
   */
  include(name: string, location: SourceLocation, onlyOnce: boolean): TokenizedFile | undefined {
    if (this.#context.settings.noIncludes) {
      throw new PageLookupError('TEMPLATE_FORBIDDEN', 'Includes are turned off by the option noIncludes.');
    }
    const file = this.#find(name, this.#context.settings.searchPathOnInclude ? undefined : location.source.file);
    if (!file || (onlyOnce && (this.#included.has(file) || file.source.file === this.#mainFile))) return undefined;
    this.#included.add(file);
    this.#checkDepth(location);
    this.#bytes += file.bytes;
    if (this.#bytes > MAX_SOURCE_BYTES) {
      const message =
        'With its includes the template grows past the limit of 8 MB. Use a loop for the parts that repeat.';
      throw new PageLookupError('LIMIT_EXCEEDED', message);
    }
    return file;
  }

  #find(name: string, includingFile: string | undefined): TokenizedFile | undefined {
    const key = `${includingFile ?? ''}\0${name}`;
    if (!this.#byName.has(key)) this.#byName.set(key, this.#read(name, includingFile));
    return this.#byName.get(key);
  }

  #read(name: string, includingFile: string | undefined): TokenizedFile | undefined {
    const { settings, files, notes } = this.#context;
    const original = settings.dieOnMissingInclude
      ? files.load(name, includingFile)
      : files.loadIfThere(name, includingFile);
    if (!original) return undefined;
    const known = this.#bySource.get(original);
    if (known) return known;
    const source = runPlugins(original, settings.plugins, notes);
    const bytes = Math.max(Buffer.byteLength(original.text), Buffer.byteLength(source.text));
    const file = { source, tokens: tokenize(source.text, settings), bytes };
    this.#bySource.set(original, file);
    return file;
  }

  #checkDepth(location: SourceLocation): void {
    // As in Perl, the depth counts the outermost file as well as the one being included.
    let depth = 2;
    for (let from = location.includedAt; from; from = from.includedAt) depth++;
    const limit = Math.min(this.#context.settings.maxIncludes || MAX_NESTING, MAX_NESTING);
    if (depth <= limit) return;
    const advice = limit < MAX_NESTING ? ' If none does, raise the option maxIncludes.' : '';
    const message = `Includes are nested over ${limit} files deep. Does a file include itself?${advice}`;
    throw new PageLookupError('LIMIT_EXCEEDED', message);
  }
}
