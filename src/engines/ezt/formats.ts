import { PageLookupError } from '../../errors.js';
import { type Escape, escapeHtml, escapeJs, escapeNothing, escapeUrl } from '../../template/escapes.js';
import { type Printer, printer } from '../../template/render/printer.js';

const FORMATS: ReadonlyMap<string, Escape> = new Map([
  ['raw', escapeNothing],
  ['html', escapeHtml],
  ['xml', escapeHtml],
  ['js', escapeJs],
  ['url', escapeUrl],
]);

/** Creates the printer for a block such as `[format "js,html"]`. The escapes apply from left to right. */
export function formatPrinter(list: string): Printer {
  const escapes = [...new Set(list.split(',').map((name) => name.trim()))].map((name) => {
    const found = FORMATS.get(name);
    if (found) return found;
    const message = `There is no format "${name.slice(0, 40)}". Use ${[...FORMATS.keys()].join(', ')}.`;
    throw new PageLookupError('TEMPLATE_SYNTAX', message);
  });
  return printer(
    escapes.reduce((first, second) => (text) => second(first(text))),
    true,
  );
}
