import type { Version } from '../../planning/pages/front-matter.js';
import type { DraftFolder } from '../draft-folder.js';
import { editPageText, type FrontMatterValue } from '../page-text/edit-page-text.js';

/** The changes to one page file. A key is named as in `Version.keys`, so that it keeps the spelling that the file has. */
export class PageEdit {
  /** The new text below the front matter, if that changes. */
  body: string | null | undefined;
  private readonly values = new Map<string, FrontMatterValue>();
  private readonly removed = new Set<string>();

  constructor(readonly version: Version) {}

  has(key: string): boolean {
    return this.version.keys.has(key);
  }

  /** `name` is what the key is called if the file does not have it yet. */
  set(key: string, name: string, value: FrontMatterValue): void {
    this.values.set(this.version.keys.get(key) ?? name, value);
  }

  remove(key: string): void {
    const name = this.version.keys.get(key);
    if (name !== undefined) this.removed.add(name);
  }

  writeTo(draft: DraftFolder): void {
    const { values: set, removed: remove, body } = this;
    if (set.size + remove.size === 0 && body === undefined) return;
    const { file, seedFile, format, lang } = this.version.source;
    const text = editPageText(seedFile.text([lang]), { set, remove, body }, { format, syntax: 'yaml' });
    draft.write(file, seedFile.rewritten(text));
  }
}
