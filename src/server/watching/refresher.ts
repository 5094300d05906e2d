import fs from 'node:fs';
import path from 'node:path';
import type { FastifyBaseLogger } from 'fastify';
import { messageOf } from '../../errors.js';
import { LOCK_FILE } from '../../seeding/lock/lock-text.js';
import { formatReport, hasChanges } from '../../seeding/seed-report.js';
import { Seeder } from '../../seeding/seeder.js';
import type { Site } from '../../site/site.js';
import type { Part } from './watch-files.js';

/** Brings changed files into the running site. A broken file leaves the site as it was, and is listed as a problem. */
export class Refresher {
  private readonly seeder: Seeder;
  private seedFault: unknown;
  private seedWarnings: readonly string[] = [];
  /** The text of the lock file when the latest seed began. */
  private seededLock: string | undefined;

  constructor(
    private readonly site: Site,
    private readonly log: FastifyBaseLogger,
  ) {
    this.seeder = new Seeder(site);
  }

  problems(): string[] {
    const faults = [...(this.seedFault ? [this.seedFault] : []), ...this.site.templates.faults.values()];
    return this.describe(faults);
  }

  /** Reloads the parts of the site that have changed, and returns whether pages may now look different. */
  async refresh(parts: ReadonlySet<Part>): Promise<boolean> {
    const { site, log } = this;
    const before = this.problems();
    if (parts.has('config')) log.warn('The config has changed. Restart the server to use it.');
    if (parts.has('templates')) site.templates.clear();
    const seeded = this.needsSeed(parts) && (await this.seed());
    const onlyLock = parts.size === 1 && parts.has('lock');
    if (onlyLock && !seeded && this.problems().join() === before.join()) return false;

    const problems = new Set([...this.describe(await this.loadTemplates()), ...this.problems()]);
    for (const problem of problems) log.error(problem);
    if (before.length > 0 && problems.size === 0) log.info('All is well again.');
    return true;
  }

  private needsSeed(parts: ReadonlySet<Part>): boolean {
    // Git may change the lock file while a seed runs, and that cannot be told from the seed's own write. So both lead
    // to one more seed. After the seed's own write, that one changes nothing and no further seed follows.
    if (parts.has('lock') && this.readLock() !== this.seededLock) return true;
    // The seeds may have been refused because a template was missing.
    return parts.has('seeds') || (parts.has('templates') && this.seedFault !== undefined);
  }

  private readLock(): string | undefined {
    try {
      return fs.readFileSync(path.join(this.site.folder, LOCK_FILE), 'utf8');
    } catch {
      // The seed reports a lock file that is there but cannot be read.
      return undefined;
    }
  }

  /** Seeds the site, and returns whether that changed the database. */
  private async seed(): Promise<boolean> {
    const { site, log } = this;
    this.seededLock = this.readLock();
    try {
      if ((await site.snapshot()).queries.schema.origin === 'adopted') return false;
      const report = await this.seeder.seed();
      for (const warning of report.warnings) if (!this.seedWarnings.includes(warning)) log.warn(warning);
      if (hasChanges(report)) log.info(formatReport(report));
      this.seedWarnings = report.warnings;
      this.seedFault = undefined;
      return hasChanges(report);
    } catch (error) {
      this.seedFault = error;
      return false;
    }
  }

  /** Loads every page's template, so that it has a last good version before any visit. It returns the errors. */
  private async loadTemplates(): Promise<unknown[]> {
    const { templates, settings } = this.site;
    const { db } = (await this.site.snapshot()).queries;
    const faults: unknown[] = [];
    for (const { template } of await db.selectFrom('structure').select('template').distinct().execute()) {
      try {
        await templates.load(String(template), settings);
      } catch (error) {
        faults.push(error);
      }
    }
    return faults;
  }

  /** A fault in an include comes once for each template that includes it, with the same first line. */
  private describe(faults: readonly unknown[]): string[] {
    const messages = faults.map((fault) => messageOf(fault).replaceAll(this.site.folder + path.sep, ''));
    return [...new Map(messages.map((message) => [message.split('\n')[0], message])).values()];
  }
}
