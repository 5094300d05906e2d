import type { Report } from './check-site.js';
import { count } from './count.js';
import type { Finding } from './findings.js';
import type { Coverage } from './tree-check.js';

/** How many findings with one code are printed. `--json` has all. */
const SHOWN_PER_CODE = 20;

/** A report for a person to read. The errors and the totals come last, where a terminal leaves them in view. */
export function formatReport({ pages, errors, warnings, coverage }: Report): string {
  const sum = `Checked ${count(pages, 'page')}: ${count(errors.length, 'error')}, ${count(warnings.length, 'warning')}.`;
  const parts = [table(coverage), list('Warning', warnings), list('Error', errors), [sum]];
  return parts.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
}

function list(label: string, findings: readonly Finding[]): string[] {
  return [...new Set(findings.map(({ code }) => code))].flatMap((code) => {
    const alike = findings.filter((finding) => finding.code === code);
    const lines = alike.slice(0, SHOWN_PER_CODE).map((finding) => `${label}: ${finding.message}${where(finding)}`);
    const more = alike.length - lines.length;
    return more > 0 ? [...lines, `… and ${more} more of the kind ${code}. --json lists all.`] : lines;
  });
}

function where({ pages, pageCount }: Finding): string {
  const more = pageCount - pages.length;
  return pageCount === 0 ? '' : `\n  on ${pages.join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}

function table(coverage: readonly Coverage[]): string[] {
  const width = Math.max('Language'.length, ...coverage.map(({ lang }) => lang.length));
  const row = (first: string, ...cells: (string | number)[]): string =>
    first.padEnd(width) + cells.map((cell) => String(cell).padStart(11)).join('');
  const rows = coverage.map(({ lang, published, missing, percent }) => row(lang, published, missing, `${percent}%`));
  return rows.length > 0 ? [row('Language', 'Published', 'Missing', 'Coverage'), ...rows] : [];
}
