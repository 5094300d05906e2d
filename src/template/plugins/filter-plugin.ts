import type { Filter } from '../options/template-options.js';
import type { Plugin } from './plugin.js';

/** Wraps one entry of the `filter` option as a plugin. */
export function filterPlugin(filter: Filter): Plugin {
  return { name: 'filter', filter: (text) => applyFilter(filter, text) };
}

function applyFilter(filter: Filter, text: string): string {
  if (typeof filter === 'function') return filter(text);
  if (!takesLines(filter)) return filter.sub(text);
  const lines = linesOf(text);
  const result = filter.sub(lines);
  return (Array.isArray(result) ? result : lines).join('');
}

function takesLines(
  filter: Exclude<Filter, CallableFunction>,
): filter is Extract<Filter, { format: 'array' | 'lines' }> {
  return filter.format === 'array' || filter.format === 'lines';
}

/** Splits text as Perl does: every line gets a line end, and empty lines at the end are dropped. */
function linesOf(text: string): string[] {
  const lines = text.split('\n');
  return lines.slice(0, lines.findLastIndex((line) => line !== '') + 1).map((line) => `${line}\n`);
}
