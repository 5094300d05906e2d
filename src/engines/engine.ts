/** A template language. `load` runs once per file; what it returns is kept and filled for many pages. */
export interface Engine {
  load(request: TemplateRequest): LoadedTemplate | Promise<LoadedTemplate>;
}

export interface TemplateRequest {
  /** As the page names it, relative to `folders`. */
  readonly name: string;
  /** Searched in order. Neither the template nor what it includes may lie outside them. */
  readonly folders: readonly string[];
  /** Whether values are escaped as HTML unless the template says otherwise. */
  readonly escape: boolean;
  /** The engine's own options, passed through unread. */
  readonly native: Readonly<Record<string, unknown>>;
}

export interface LoadedTemplate {
  /** The template's file and all that it includes: a change to one of them loads it again. */
  readonly files: readonly string[];
  /** Whether the template may read the parameter of this name, alone or before a dot, at any depth. */
  uses(name: string): boolean;
  /** Where `uses` has to guess: whether its files do name the parameter. The lookup API shows only such fields. */
  names?(name: string): boolean;
  /** Whether it asks something of that parameter by dot notation, if the language can tell. Else `uses` decides. */
  asksOf?(name: string): boolean;
  /** A fresh instance, with no parameters set. */
  create(): TemplateDriver;
}

/** One filling of a template, in whichever language it is written. */
export interface TemplateDriver {
  readonly filename: string | undefined;
  /** The object of the underlying engine. */
  readonly native: unknown;
  param(): string[];
  param(name: string): unknown;
  param(name: string, value: unknown): void;
  param(values: Readonly<Record<string, unknown>>): void;
  /** Like `param`, but a name that the template has no use for is never an error. */
  offer(values: Readonly<Record<string, unknown>>): void;
  clearParams(): void;
  uses(name: string): boolean;
  /** Synchronous: a promise among the values is an error. */
  output(): string;
  /** Waits for the values that are promises. */
  render(): Promise<string>;
}
