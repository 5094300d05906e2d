import type { Escape } from '../escapes.js';
import type { Edit } from '../source/source.js';

/**
 * A plugin adds syntax to the template language. Only its name is required.
 *
 * `Owner` is the type of the template that a custom tag receives. The engine only passes that object along, so it has
 * no need to know the type. The public `TemplatePlugin` and `CustomTag` set it to `Template`.
 */
export interface Plugin<Owner = unknown> {
  readonly name: string;
  /**
   * Changes each file before it is parsed. It returns the new text, or a list of edits in order. With edits, errors
   * keep their exact place in the file.
   */
  filter?(text: string, context: FilterContext): string | readonly Edit[];
  readonly escapes?: Readonly<Record<string, Escape>>;
  readonly tags?: Readonly<Record<string, TagFunction<Owner>>>;
}

export interface FilterContext {
  readonly file: string | undefined;
  /** What a plugin puts here can be read from `template.notes`. */
  readonly notes: Map<string, unknown>;
}

/** Returns the value of `<TMPL_YOURS …>`, or a promise of it. The value is printed like that of a TMPL_VAR. */
export type TagFunction<Owner = unknown> = (call: TagCall<Owner>) => unknown;

export interface TagCall<Owner> {
  /** The keys are in lower case. A value written without a key is stored under `name`. */
  readonly attributes: Readonly<Record<string, string>>;
  /** The value of the parameter that the attribute `name` refers to, if it is set. */
  readonly value: unknown;
  readonly template: Owner;
}
