import { escapeHtml, escapeNothing } from '../template/escapes.js';
import { type Printer, printer } from '../template/render/printer.js';
import { refusePromise } from '../template/values.js';

/**
 * Creates the printer for Liquid and Texthon, which print booleans as words and a list as its items joined together.
 */
export function scriptPrinter(escaped: boolean): Printer {
  const printOne = printer(escaped ? escapeHtml : escapeNothing);
  const print: Printer = (value) => {
    if (Array.isArray(value)) return value.map(print).join('');
    return typeof value === 'boolean' ? String(value) : printOne(refusePromise(value));
  };
  return print;
}
