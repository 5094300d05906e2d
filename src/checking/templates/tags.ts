import type { TemplateDriver } from '../../engines/engine.js';
import type { Settings } from '../../lookup/settings.js';
import type { Expression } from '../../template/parse/nodes.js';
import type { Reference } from '../../template/program/references.js';
import { Template } from '../../template/template.js';

/** The built-in smart objects that only read, so that asking them twice does no harm. */
export type Reader = 'value' | 'loop' | 'href' | 'menu';
const READERS: readonly Reader[] = ['value', 'loop', 'href', 'menu'];

/** What the tags of a template ask for. Only HTML::Template templates can list their tags, so others have none. */
export class Tags {
  readonly all: readonly Reference[];
  /** The built-in objects by the names that config gives them. */
  readonly readers = new Map<string, Reader>();
  private readonly tested: ReadonlySet<string>;

  constructor({ native }: TemplateDriver, { objects }: Settings) {
    this.all = native instanceof Template ? native.references() : [];
    this.tested = new Set(this.all.filter(({ kind }) => kind === 'if').map(({ text }) => text.toLowerCase()));
    for (const [name, definition] of Object.entries(objects)) {
      // The Perl module's class names end in the same words.
      const word = typeof definition === 'string' ? definition.split('::').at(-1)?.toLowerCase() : undefined;
      const reader = READERS.find((one) => one === word);
      if (reader) this.readers.set(name, reader);
    }
  }

  /** The built-in object that an expression starts from, if any. */
  readerOf({ head }: Expression): Reader | undefined {
    return [...this.readers].find(([name]) => name.toLowerCase() === head.toLowerCase())?.[1];
  }

  /** Whether the template is ready for this to be missing: it tests the name somewhere, or gives a DEFAULT. */
  isOptional({ text, fallback }: Reference): boolean {
    return fallback !== undefined || this.tested.has(text.toLowerCase());
  }
}
