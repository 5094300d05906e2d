import path from 'node:path';
import type { FastifyBaseLogger } from 'fastify';
import { messageOf } from '../../errors.js';
import { formatReport, hasChanges } from '../../seeding/seed-report.js';
import { Seeder } from '../../seeding/seeder.js';
import type { Site } from '../../site/site.js';
import type { Part } from './watch-files.js';

/** Takes in what has changed. Whatever is broken leaves the site as it was, and becomes a problem to show. */
export class Refresher {
  private readonly seeder: Seeder;
  private seedFault: unknown;
  private seedWarnings: readonly string[] = [];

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

  async refresh(parts: ReadonlySet<Part>): Promise<void> {
    const { site, log } = this;
    const wasBroken = this.problems().length > 0;
    if (parts.has('config')) log.warn('The config has changed. Restart the server to use it.');
    if (parts.has('templates')) site.templates.clear();
    // The seeds may have been refused for want of a template.
    if (parts.has('seeds') || (parts.has('templates') && this.seedFault)) await this.seed();
    const problems = new Set([...this.describe(await this.loadTemplates()), ...this.problems()]);
    for (const problem of problems) log.error(problem);
    if (wasBroken && problems.size === 0) log.info('All is well again.');
  }

  private async seed(): Promise<void> {
    const { site, log } = this;
    try {
      if ((await site.snapshot()).queries.schema.origin === 'adopted') return;
      const report = await this.seeder.seed();
      for (const warning of report.warnings) if (!this.seedWarnings.includes(warning)) log.warn(warning);
      if (hasChanges(report)) log.info(formatReport(report));
      this.seedWarnings = report.warnings;
      this.seedFault = undefined;
    } catch (error) {
      this.seedFault = error;
    }
  }

  /** So that each has a last good version before anyone visits it. Gives the faults of those that have none. */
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
