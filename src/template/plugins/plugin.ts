import type { Escape } from '../escapes.js';
import type { Edit } from '../source/source.js';
import type { Template } from '../template.js';

/** Adds syntax to the language. Every part but the name is optional. */
export interface TemplatePlugin {
  readonly name: string;
  /**
   * Changes each file before it is parsed. Return the new text, or a list of edits in order:
   * with edits, errors keep their exact place in the file.
   */
  filter?(text: string, context: FilterContext): string | readonly Edit[];
  readonly escapes?: Readonly<Record<string, Escape>>;
  readonly tags?: Readonly<Record<string, CustomTag>>;
}

export interface FilterContext {
  readonly file: string | undefined;
  /** What a plugin puts here can be read from `template.notes`. */
  readonly notes: Map<string, unknown>;
}

/** Gives the value of `<TMPL_YOURS …>`, which is then printed like a TMPL_VAR's. It may return a promise. */
export type CustomTag = (call: TagCall) => unknown;

export interface TagCall {
  /** Keyed in lower case. A value with no key is `name`. */
  readonly attributes: Readonly<Record<string, string>>;
  /** The value of the parameter that `name` names, if it is set. */
  readonly value: unknown;
  readonly template: Template;
}
