import { foldTag } from '../../content/languages/language.js';

/** The languages that the site will have once it is seeded. */
export class LanguageList {
  private readonly byTag = new Map<string, string>();

  constructor(readonly tags: readonly string[]) {
    for (const tag of tags) this.byTag.set(foldTag(tag), tag).set(tag, tag);
  }

  find(tag: string): string | undefined {
    return this.byTag.get(tag) ?? this.byTag.get(foldTag(tag));
  }

  /** Gives a tag as the site spells it. */
  readonly spell = (tag: string): string => this.find(tag) ?? tag;

  unknown(tag: string): string {
    return `There is no language "${tag}". The site has: ${this.tags.join(', ') || 'none'}. Add it to seeds/lang.yaml.`;
  }
}
