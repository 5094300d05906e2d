/** A template language. `load` runs once per file, and its result is cached and rendered for many pages. */
export interface Engine {
  load(request: TemplateRequest): LoadedTemplate | Promise<LoadedTemplate>;
}

export interface TemplateRequest {
  /** The template's name as the page gives it, relative to `folders`. */
  readonly name: string;
  /** The folders to search, in order. Neither the template nor its includes may lie outside them. */
  readonly folders: readonly string[];
  /** Whether values are escaped as HTML unless the template says otherwise. */
  readonly escape: boolean;
  /** The engine's own options, which pagelookup passes on without reading them. */
  readonly native: Readonly<Record<string, unknown>>;
}

export interface LoadedTemplate {
  /** The template's file and every file that it includes. A change to any of them reloads the template. */
  readonly files: readonly string[];
  /** Tells whether the template may read this parameter, on its own or before a dot, at any depth. */
  uses(name: string): boolean;
  /**
   * Tells whether the template's files actually mention this parameter, for templates where `uses` has to guess. The
   * lookup API shows only such fields.
   */
  names?(name: string): boolean;
  /**
   * Tells whether the template reads a member of this parameter, as in `name.member`. Without this method, `uses`
   * decides.
   */
  asksOf?(name: string): boolean;
  /** Tells whether the template only tests or prints this parameter. A newer built-in object then leaves its name unset. */
  usesOnlyAsValue?(name: string): boolean;
  /** Creates a new instance with no parameters set. */
  create(): TemplateDriver;
}

/** One instance of a template with its parameters. The interface is the same for every template language. */
export interface TemplateDriver {
  readonly filename: string | undefined;
  /** The underlying engine's own object for this template. */
  readonly native: unknown;
  param(): string[];
  param(name: string): unknown;
  param(name: string, value: unknown): void;
  param(values: Readonly<Record<string, unknown>>): void;
  /** Sets parameters like `param`, but a name that the template does not use is never an error. */
  offer(values: Readonly<Record<string, unknown>>): void;
  clearParams(): void;
  uses(name: string): boolean;
  /** Renders synchronously. It throws if the template reads a promise. */
  output(): string;
  /** Renders the template, and waits for the values that are promises. */
  render(): Promise<string>;
}
