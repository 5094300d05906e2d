import { escapeHtml } from '../../template/escapes.js';

const STYLE = [
  'all: initial; position: fixed; inset: auto 0 0; z-index: 2147483647; max-height: 50vh; overflow: auto',
  'padding: 16px 20px; border-top: 4px solid #ff6b6b; background: #2a1215; color: #fff',
  'font: 14px/1.5 ui-monospace, monospace; white-space: pre-wrap; direction: ltr',
].join('; ');

/** Adds the reloading script to a page, and a panel if there are problems. */
export function overlay(html: string, script: string, problems: readonly string[]): string {
  const text = escapeHtml(['pagelookup is showing the last good version of this site.', ...problems].join('\n\n'));
  const panel = problems.length > 0 ? `<div role="alert" lang="en" tabindex="0" style="${STYLE}">${text}</div>` : '';
  const end = [...html.matchAll(/<\/body\s*>/gi)].at(-1)?.index ?? html.length;
  return html.slice(0, end) + panel + script + html.slice(end);
}
