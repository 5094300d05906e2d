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
   * Changes each file before it is parsed. Return the new text, or a list of edits in order:
   * with edits, errors keep their exact place in the file.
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

/** Gives the value of `<TMPL_YOURS …>`, which is then printed like a TMPL_VAR's. It may return a promise. */
export type TagFunction<Owner = unknown> = (call: TagCall<Owner>) => unknown;

export interface TagCall<Owner> {
  /** Keyed in lower case. A value with no key is `name`. */
  readonly attributes: Readonly<Record<string, string>>;
  /** The value of the parameter that `name` names, if it is set. */
  readonly value: unknown;
  readonly template: Owner;
}
