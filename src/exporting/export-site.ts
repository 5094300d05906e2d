import { isAscii } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { collectionPaths } from '../content/collections/collection-paths.js';
import { foldPath } from '../content/page-id.js';
import { Reader } from '../content/reader.js';
import { publishedPages } from '../content/reading/published-pages.js';
import { allRedirects } from '../content/reading/redirects.js';
import type { Snapshot } from '../content/snapshot.js';
import { codeOf, messageOf, PageLookupError } from '../errors.js';
import { answer, type Output, outputOf } from '../lookup/answer.js';
import { fillNotFound } from '../lookup/fill-page.js';
import type { Visit } from '../lookup/visit.js';
import { publicFile } from '../site/public-files.js';
import type { Site } from '../site/site.js';
import { robotsTxt } from '../sitemap/robots.js';
import { Sitemap } from '../sitemap/sitemap.js';
import { isInside } from '../template/source/template-files.js';
import { ExportFolder } from './export-folder.js';
import { ExportedMedia } from './export-media.js';
import { publicNames } from './public-names.js';
import { accentedLinks, anchorLinks, fileOf, namesCharset, redirectPage } from './static-html.js';
import { windowsFault } from './windows-fault.js';

export interface Exported {
  pages: number;
  redirects: number;
  assets: number;
  /** What is not in the export, and why. */
  readonly errors: string[];
  readonly warnings: Set<string>;
}

/** Writes the site to `out` as files for a plain web server. `onPage` is told the count so far. */
export async function exportSite(site: Site, out: string, onPage?: (count: number) => void): Promise<Exported> {
  await site.requireTables();
  const dir = path.resolve(out);
  const source = ['public', 'seeds', 'templates'].find((name) => isInside(path.join(site.folder, name), dir));
  if (source) {
    throw new PageLookupError('FILE_EXISTS', `An export cannot go into ${source}/. Choose another --out.`, {
      file: dir,
    });
  }
  let folder: ExportFolder | undefined;
  try {
    folder = new ExportFolder(dir);
    return await new SiteExport(site, await site.reachable(), folder).run(onPage);
  } catch (cause) {
    if (!/^E[A-Z]+$/.test(codeOf(cause) ?? '')) throw cause;
    throw new PageLookupError('FILE_UNREADABLE', `The export failed: ${messageOf(cause)}`, { file: dir, cause });
  } finally {
    folder?.discard();
  }
}

/** When two things have one name, the first that is written stays. So they go in the order in which `serve` tries them. */
class SiteExport {
  private readonly result: Exported = { pages: 0, redirects: 0, assets: 0, errors: [], warnings: new Set() };
  /** The paths with accents that have been written, or found to be no file of `public/`. */
  private readonly spellings = new Set<string>();
  private readonly media: ExportedMedia;

  constructor(
    private readonly site: Site,
    private readonly snapshot: Snapshot,
    private readonly folder: ExportFolder,
  ) {
    this.media = new ExportedMedia(site, snapshot.queries);
  }

  async run(onPage?: (count: number) => void): Promise<Exported> {
    const { site, snapshot, folder, result } = this;
    await this.assets();
    await this.documents();
    for await (const { pageId } of publishedPages(snapshot)) {
      await this.path(pageId);
      onPage?.(result.pages);
    }
    for (const { pageId, handler } of site.handlers.values()) {
      if (!handler.cacheable) result.warnings.add(`The handler "${pageId}" needs a running server.`);
      else if (!folder.has(fileOf(pageId))) await this.path(pageId);
    }
    for await (const extra of collectionPaths(new Reader(snapshot))) {
      if (!site.handlers.has(foldPath(extra)) && !publicFile(site.folder, extra)) await this.path(extra);
    }
    await this.notFoundPages();
    await this.redirects();
    await this.mediaFiles();
    for (const name of folder.commit()) this.leftOut(name, 'something that no export wrote is in its place');
    for (const name of folder.unportable) {
      result.warnings.add(`"${name}" cannot be copied to Windows, or checked out there: ${windowsFault(name)}.`);
    }
    return result;
  }

  private async assets(): Promise<void> {
    for (const name of publicNames(this.site.folder)) {
      const refusal = this.copy(name, path.join(this.site.folder, 'public', name));
      if (refusal) this.leftOut(`public/${name}`, refusal);
      else this.result.assets++;
      if (name.normalize('NFC') !== name.normalize('NFD')) this.spellings.add(name);
    }
    for (const name of [...this.spellings]) this.respell(name.normalize());
  }

  /** They come last, because only then is it known which ones the pages use. */
  private async mediaFiles(): Promise<void> {
    for (const name of await this.media.paths()) {
      if (this.folder.has(name)) continue;
      const bytes = await this.media.bytes(name).catch((error) => {
        if (codeOf(error) !== 'CONTENT_INVALID') throw error;
        this.result.errors.push(messageOf(error));
      });
      if (!bytes) continue;
      const refusal = this.folder.add(name, (file) => fs.writeFileSync(file, bytes, { flag: 'wx' }));
      if (refusal) this.leftOut(name, refusal);
      else this.result.assets++;
    }
  }

  /** A plain web server compares names byte by byte, so a file gets a copy for each way that its accents are composed. */
  private respell(name: string): void {
    if (this.spellings.has(name)) return;
    this.spellings.add(name);
    const source = publicFile(this.site.folder, name);
    // A file system that takes both spellings for one name refuses the copy, and does not need it.
    if (source) this.copy(name, source);
  }

  private async documents(): Promise<void> {
    const { urls, settings } = this.site;
    const sitemap = await Sitemap.of({ snapshot: this.snapshot, urls, settings });
    this.write('robots.txt', robotsTxt(urls, sitemap.total > 0));
    for (const name of sitemap.names) {
      let xml = '';
      for await (const text of sitemap.file(name)?.text() ?? []) xml += text;
      this.write(name, xml);
    }
  }

  /** Writes what `serve` answers at this path. The not-found page's own URL gets no file, and so stays a 404. */
  private async path(pageId: string): Promise<void> {
    const answered = await answer(this.visit(pageId), pageId);
    if (answered.kind === 'redirect') this.redirect(pageId, answered.location);
    if (answered.kind !== 'output' || answered.status !== 200) return;
    const isHtml = answered.headers['content-type']?.startsWith('text/html');
    const refusal = isHtml
      ? this.write(fileOf(pageId), this.html(answered, pageId))
      : this.write(pageId, answered.body);
    if (refusal) this.leftOut(pageId, refusal);
    else this.result.pages++;
  }

  private async notFoundPages(): Promise<void> {
    for (const language of [undefined, ...this.snapshot.languages.all]) {
      const name = language ? `${language.lang}/404.html` : '404.html';
      const visit = this.visit(name);
      if (!visit.settings.handleNotFound) continue;
      this.write(name, this.html(await outputOf(await fillNotFound(visit, '', language), false), name));
    }
  }

  private async redirects(): Promise<void> {
    const { site, snapshot, folder } = this;
    for (const start of ['', ...snapshot.languages.all.map(({ lang }) => lang)]) {
      if (!folder.has(fileOf(start))) await this.path(start);
    }
    for (const { path: from, pageId, internalId } of await allRedirects(snapshot)) {
      if (internalId !== site.settings.status404) this.redirect(from, site.urls.path(pageId));
    }
  }

  private redirect(from: string, location: string): void {
    // A page at this path wins over the redirect.
    if (this.folder.has(fileOf(from))) return;
    const refusal = this.write(fileOf(from), redirectPage(location, this.site.urls));
    if (refusal) this.result.warnings.add(`The redirect from "${from}" is left out: ${refusal}.`);
    else this.result.redirects++;
  }

  private html({ body }: Output, pageId: string): Buffer {
    const { urls } = this.site;
    const { warnings } = this.result;
    if (!isAscii(body) && !namesCharset(body)) {
      warnings.add('Some pages do not start with a <meta charset>, so a web server has to name their charset.');
    }
    if (body.includes(`action="${urls.path('search')}"`)) {
      warnings.add('Pages have a search form, and search needs a running server.');
    }
    if (this.spellings.size > 0) for (const name of accentedLinks(body, pageId, urls)) this.respell(name);
    return anchorLinks(body, urls.path(pageId));
  }

  private write(name: string, content: string | Buffer): string | undefined {
    this.media.notice(content);
    return this.folder.add(name, (file) => fs.writeFileSync(file, content, { flag: 'wx' }));
  }

  private copy(name: string, source: string): string | undefined {
    return this.folder.add(name, (file) => fs.copyFileSync(source, file, fs.constants.COPYFILE_EXCL));
  }

  private leftOut(name: string, reason: string): void {
    this.result.errors.push(`"${name}" is left out: ${reason}.`);
  }

  private visit(pageId: string): Visit<Site> {
    const { site, snapshot } = this;
    return { site, reader: new Reader(snapshot), settings: site.locations.settingsFor(pageId) };
  }
}
