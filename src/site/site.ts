import path from 'node:path';
import { BodyCompiler } from '../content/bodies/body-compiler.js';
import { Content } from '../content/content.js';
import { andThen, type MaybePromise } from '../content/maybe-promise.js';
import { MediaLibrary } from '../content/media/media-library.js';
import { foldPath, tidyPath } from '../content/page-id.js';
import { SiteUrls } from '../content/site-urls.js';
import type { Snapshot } from '../content/snapshot.js';
import { connect } from '../db/connect.js';
import { Database } from '../db/database.js';
import { pendingMigrations } from '../db/migrate.js';
import { PageLookupError } from '../errors.js';
import type { Settings } from '../lookup/settings.js';
import type { Handler } from '../lookup/site-code/extensions.js';
import { loadConfig } from './load-config.js';
import { Locations } from './locations.js';
import type { CheckedConfig, SiteConfig } from './site-config.js';
import { TemplateStore } from './template-store.js';

export type SiteOptions = SiteConfig & {
  /** The site's folder. The default is the working directory. */
  readonly site?: string;
};

/** An open site: its config, database and templates. Everything above `lookup/` starts from one. */
export class Site {
  readonly content: Content;
  readonly templates: TemplateStore;
  readonly locations: Locations;
  readonly bodies: BodyCompiler;
  readonly media: MediaLibrary;
  /** The page handlers, keyed by their folded pageIds. */
  readonly handlers = new Map<string, { pageId: string; handler: Handler }>();
  /** Set under `serve --watch`: it adds the reloading script to a page, and no page is kept by a browser. */
  preview: ((html: string) => string) | undefined;
  urls: SiteUrls;
  private readonly stops: (() => Promise<void>)[] = [];

  private constructor(
    readonly folder: string,
    readonly config: CheckedConfig,
    readonly database: Database,
  ) {
    this.content = new Content(database, config);
    this.bodies = new BodyCompiler(config.markdown);
    this.media = new MediaLibrary(database, config.media);
    this.templates = new TemplateStore(folder);
    this.locations = new Locations(config);
    this.urls = new SiteUrls(config.baseUrl ?? 'http://localhost');
    for (const [name, handler] of Object.entries(config.handlers)) {
      this.handlers.set(foldPath(name), { pageId: tidyPath(name), handler });
    }
  }

  /** Options override `DATABASE_URL`, which overrides the config file. `create` makes a missing SQLite file. */
  static async open({ site = '.', ...options }: SiteOptions = {}, { create = false } = {}): Promise<Site> {
    const folder = path.resolve(site);
    const config = await loadConfig(folder, options);
    const database = new Database(await connect(config.database, { folder, create }), config.prefix);
    try {
      await pendingMigrations(database, await database.inspect());
    } catch (error) {
      await database.connection.close();
      throw error;
    }
    return new Site(folder, config, database);
  }

  /** The settings for paths that no location matches. */
  get settings(): Settings {
    return this.locations.everywhere;
  }

  /** The same object until the database or a template changes. */
  snapshot(): MaybePromise<Snapshot> {
    if (this.templates.refresh()) this.content.expire();
    return this.content.snapshot();
  }

  /** Like `snapshot`, for work that has to query. It fails at once while the database is known to be down. */
  async reachable(): Promise<Snapshot> {
    const snapshot = await this.snapshot();
    if (this.content.outage) throw this.content.outage;
    return snapshot;
  }

  /** Throws unless the database has what every lookup needs. */
  requireTables(): MaybePromise<void> {
    return andThen(this.snapshot(), ({ queries: { schema } }) => {
      const needed = { pages: ['pageId', 'lang', 'internalId'], structure: ['internalId', 'template'] };
      for (const [table, columns] of Object.entries(needed)) {
        const column = columns.find((name) => !schema.has(table, name));
        if (!column) continue;
        const lack = `${schema.has(table) ? `column ${column} in the` : ''} table ${schema.storedTable(table)}`.trim();
        const advice = 'Check the config keys "database" and "prefix", or make the tables with: pagelookup seed';
        throw new PageLookupError('DATABASE_SCHEMA', `${this.database.connection.label} has no ${lack}. ${advice}`);
      }
    });
  }

  moveTo(baseUrl: string): void {
    this.urls = new SiteUrls(baseUrl);
    this.content.expire();
  }

  /** Registers a function that stops background work before the database is closed. */
  onClose(stop: () => Promise<void>): void {
    this.stops.push(stop);
  }

  async close(): Promise<void> {
    for (const stop of this.stops.splice(0)) await stop();
    await this.database.connection.close();
  }
}
