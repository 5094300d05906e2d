import { collectionPaths } from '../content/collections/collection-paths.js';
import { shownPath } from '../content/collections/screen.js';
import { foldPath } from '../content/page-id.js';
import { Reader } from '../content/reader.js';
import type { PageRecord } from '../content/reading/pages.js';
import { publishedPages } from '../content/reading/published-pages.js';
import type { Snapshot } from '../content/snapshot.js';
import { answer } from '../lookup/answer.js';
import { fillPage } from '../lookup/fill-page.js';
import { resolve } from '../lookup/resolve.js';
import type { Settings } from '../lookup/settings.js';
import { shortcodeNames } from '../lookup/site-code/shortcodes.js';
import type { Visit } from '../lookup/visit.js';
import { hiddenBy } from '../site/hidden-pages.js';
import type { Site } from '../site/site.js';
import { checkCollections } from './collection-check.js';
import { type Finding, Findings } from './findings.js';
import { FragmentCheck } from './fragment-check.js';
import { LinkCheck } from './link-check.js';
import { shortcodeProblem } from './shortcode-problem.js';
import { reportStrayRows } from './stray-rows.js';
import { checkCollectionTag } from './templates/collection-tag-check.js';
import { NameCheck } from './templates/name-check.js';
import { checkOtherTemplates, templateProblem } from './templates/other-templates.js';
import { Tags } from './templates/tags.js';
import { ValueCheck } from './templates/value-check.js';
import { type Coverage, TreeCheck } from './tree-check.js';

export interface Report {
  /** How many published pages were read, each language counted. */
  readonly pages: number;
  /** What a visitor would find broken. */
  readonly errors: readonly Finding[];
  /** What may well be meant. */
  readonly warnings: readonly Finding[];
  readonly coverage: readonly Coverage[];
}

/** Renders every published page once and reports what is wrong. It only reads. `onPage` is told the count so far. */
export async function checkSite(site: Site, onPage?: (count: number) => void): Promise<Report> {
  await site.requireTables();
  const check = new SiteCheck(site, await site.reachable());
  for await (const page of publishedPages(check.snapshot)) {
    await check.add(page);
    onPage?.(check.pages);
  }
  for await (const path of collectionPaths(new Reader(check.snapshot))) await check.addScreen(path);
  return check.finish();
}

class SiteCheck {
  pages = 0;
  private allRendered = true;
  private readonly findings: Findings;
  private readonly fragments: FragmentCheck;
  private readonly links: LinkCheck;
  private readonly names: NameCheck;
  private readonly tree: TreeCheck;
  private readonly values = new ValueCheck();
  private readonly tags = new Map<Settings, Map<string | undefined, Tags>>();
  private readonly templateFiles = new Set<string>();

  constructor(
    private readonly site: Site,
    readonly snapshot: Snapshot,
  ) {
    this.findings = new Findings(site.folder);
    this.fragments = new FragmentCheck(this.findings);
    this.links = new LinkCheck(site, snapshot, this.findings, this.fragments);
    this.names = new NameCheck(snapshot.queries.schema, this.findings);
    this.tree = new TreeCheck(snapshot, this.findings);
  }

  async add(page: PageRecord): Promise<void> {
    const { site, snapshot, findings } = this;
    const settings = site.locations.settingsFor(page.pageId);
    this.pages++;
    this.tree.add(page, settings);
    const hider = hiddenBy(site, page.pageId, snapshot.queries.schema.origin === 'adopted');
    if (hider) {
      findings.add({ severity: 'error', code: 'hidden-page', message: `"${page.pageId}" is hidden by ${hider}.` });
    }
    await this.read({ site, reader: new Reader(snapshot), settings }, page);
  }

  /** Checks a later screen of a collection, or one of a term. Without their links, older items would seem orphans. */
  async addScreen(path: string): Promise<void> {
    const { site } = this;
    const visit = { site, reader: new Reader(this.snapshot), settings: site.locations.settingsFor(path) };
    const found = await resolve(visit.reader, visit.settings, path);
    if (found.kind === 'page') await this.read(visit, found.page);
  }

  async finish(): Promise<Report> {
    const { site, snapshot, findings, pages } = this;
    if (pages === 0) {
      const message = `${site.database.connection.label} has no published page. Run: pagelookup seed`;
      findings.add({ severity: 'error', code: 'no-pages', message });
    }
    await checkOtherTemplates(site, this.templateFiles, findings);
    this.fragments.report();
    this.names.report();
    this.values.report(findings);
    await checkCollections(snapshot, findings);
    await reportStrayRows(snapshot, findings);
    await this.tree.report(this.allRendered ? this.links.linked : undefined, site.settings);
    return { pages, errors: findings.of('error'), warnings: findings.of('warning'), coverage: this.tree.coverage() };
  }

  private async read(visit: Visit<Site>, page: PageRecord): Promise<void> {
    const path = shownPath(page);
    try {
      await this.links.check({ ...page, pageId: path }, await this.render(visit, page));
    } catch (error) {
      this.allRendered = false;
      this.findings.add(templateProblem(error), path);
    }
  }

  private async render(visit: Visit<Site>, page: PageRecord): Promise<string> {
    const { site, settings } = visit;
    if (site.handlers.has(foldPath(page.pageId))) {
      // A handler may choose any template and add any name, so only its links are checked.
      const result = await answer(visit, shownPath(page));
      return result.kind === 'output' ? result.body.toString() : '';
    }
    const filled = await fillPage(visit, page);
    const { rendering, template } = filled;
    const known = this.tags.get(settings) ?? new Map<string | undefined, Tags>();
    let tags = known.get(template.filename);
    if (!tags) {
      tags = new Tags(template, settings);
      this.tags.set(settings, known.set(template.filename, tags));
      for (const { file } of tags.all) if (file) this.templateFiles.add(file);
      for (const tag of tags.all) checkCollectionTag(tag, settings, this.snapshot, this.findings);
    }
    this.values.listen(page, template, tags);
    const html = await rendering.output(template);
    await this.names.check(filled, tags);
    for (const unrun of (template.uses('body') && rendering.compiledBody()?.unrun) || []) {
      this.findings.add(shortcodeProblem(unrun, shortcodeNames(site, settings), settings), page.pageId);
    }
    return html;
  }
}
