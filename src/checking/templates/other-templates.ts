import fs from 'node:fs';
import path from 'node:path';
import { codeOf, messageOf, PageLookupError, type Place } from '../../errors.js';
import type { Site } from '../../site/site.js';
import type { Findings, Problem } from '../findings.js';

/** Turns an error from filling a template into a problem. A database error is no fault of the site, so it is thrown. */
export function templateProblem(error: unknown): Problem {
  if (codeOf(error)?.startsWith('DATABASE_')) throw error;
  const { file, line, column }: Place = error instanceof PageLookupError ? error : {};
  return { severity: 'error', code: 'template', message: messageOf(error), file, line, column };
}

/** Compiles the templates that no published page has `used`, such as those for search, handlers and drafts. */
export async function checkOtherTemplates(site: Site, used: ReadonlySet<string>, findings: Findings): Promise<void> {
  const { settings, templates } = site;
  const folder = path.join(site.folder, 'templates');
  const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const included = new Set(used);
  const failures = new Map<string, unknown>();
  for (const name of names.sort()) {
    const file = path.join(folder, name);
    if (path.basename(name).startsWith('.') || !(path.extname(name) in settings.engines)) continue;
    try {
      for (const part of (await templates.load(name, settings)).files) included.add(part);
    } catch (error) {
      failures.set(file, error);
    }
  }
  // A part may open a block that another closes, so it need not compile alone.
  for (const [file, error] of failures) if (!included.has(file)) findings.add(templateProblem(error));
}
