import type { Language } from '../content/languages/language.js';
import { languageTagAdvice } from '../content/languages/language-tag-advice.js';
import { lineageBelow } from '../content/lineage.js';
import { homeOf } from '../content/reading/links.js';
import type { PageRecord } from '../content/reading/pages.js';
import type { Snapshot } from '../content/snapshot.js';
import type { Settings } from '../lookup/settings.js';
import type { FindingCode, Findings } from './findings.js';

/** How much of the site one language has. The not-found page does not count. */
export interface Coverage {
  readonly lang: string;
  readonly published: number;
  /** Pages that are published in another language, and not in this one. */
  readonly missing: number;
  /** It is rounded down, so that 100 means that no page is missing. */
  readonly percent: number;
}

interface Node {
  readonly lineage: string;
  readonly versions: Map<Language, string>;
}

/** Builds the tree of the published pages, and reports missing translations, missing parents and unlinked pages. */
export class TreeCheck {
  private readonly nodes = new Map<number | null, Node>();
  /** The same nodes, keyed by the lineage that their children have. */
  private readonly parents = new Map<string, Node>();
  private readonly with404 = new Set<Language>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly findings: Findings,
  ) {}

  add({ internalId, language, pageId, position }: PageRecord, { status404 }: Settings): void {
    if (internalId === status404) {
      this.with404.add(language);
      return;
    }
    const node = this.nodes.get(internalId) ?? { lineage: position?.lineage ?? '', versions: new Map() };
    node.versions.set(language, pageId);
    this.nodes.set(internalId, node);
    if (position) this.parents.set(lineageBelow(position), node);
  }

  /** `linked` are the internalIds that links lead to, if all pages could be read for them. */
  async report(linked: ReadonlySet<number | null> | undefined, settings: Settings): Promise<void> {
    const { snapshot } = this;
    const { all } = snapshot.languages;
    const homes = new Set(await Promise.all(all.map((language) => homeOf(snapshot, language, settings.status404))));
    for (const [internalId, node] of this.nodes) {
      const pageIds = [...node.versions.values()];
      const name = this.nameOf(node, settings);
      const lacking = all.filter((language) => !node.versions.has(language)).map(({ lang }) => lang);
      if (lacking.length > 0) this.warn('missing-translation', `"${name}" is not published in ${lacking.join(', ')}.`);

      const parent = this.parents.get(node.lineage);
      if (parent) this.compare(node, parent, this.nameOf(parent, settings));
      else if (node.lineage) {
        this.warn('orphan', `"${name}" has no published parent (lineage ${node.lineage}), so no menu leads to it.`);
        continue;
      }
      if (linked && !linked.has(internalId) && !pageIds.some((pageId) => homes.has(pageId))) {
        this.warn('orphan', `No other page links to "${name}".`);
      }
    }
    for (const language of all) {
      const tagAdvice = languageTagAdvice(language.lang);
      if (tagAdvice) this.warn('language-tag', tagAdvice);
      if (!settings.handleNotFound || snapshot.languages.chain(language).some((one) => this.with404.has(one))) continue;
      const file = snapshot.queries.schema.origin === 'adopted' ? '' : `seeds/pages/404.${language.lang}.md, or `;
      const advice = `Add ${file}a page with internalId ${settings.status404}.`;
      this.warn('missing-404', `The language ${language.lang} has no 404 page. ${advice}`);
    }
  }

  coverage(): Coverage[] {
    const total = this.nodes.size;
    return this.snapshot.languages.all.map((language) => {
      let published = 0;
      for (const { versions } of this.nodes.values()) if (versions.has(language)) published++;
      const percent = Math.floor((100 * published) / (total || 1));
      return { lang: language.lang, published, missing: total - published, percent };
    });
  }

  /** A page is named by its pageId in `defaultLang`, which the reader of the report is likeliest to know. */
  private nameOf({ versions }: Node, { defaultLang }: Settings): string | undefined {
    const language = this.snapshot.languages.find(defaultLang);
    return (language && versions.get(language)) ?? versions.values().next().value;
  }

  private compare(child: Node, parent: Node, parentName: string | undefined): void {
    for (const [language, pageId] of child.versions) {
      if (parent.versions.has(language)) continue;
      const message = `"${pageId}" is in no menu, because its parent "${parentName}" is not published in ${language.lang}.`;
      this.warn('untranslated-parent', message);
    }
  }

  private warn(code: FindingCode, message: string): void {
    this.findings.add({ severity: 'warning', code, message });
  }
}
