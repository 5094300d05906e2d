import { PageLookupError } from '../../errors.js';
import { RequestText } from '../marked-text.js';
import { type CustomNode, isPlainName, type VarNode } from '../parse/nodes.js';
import type { Settings } from '../settings.js';
import { isList, isPlainObject } from '../values.js';
import { printer } from './printer.js';
import type { Run } from './render-state.js';

/** Prints the value of one tag, whatever it is. The generated code deals with strings and numbers itself. */
export function tagPrinter(node: VarNode | CustomNode, settings: Settings): (value: unknown, run: Run) => string {
  const print = printer(node.escape ?? settings.defaultEscape, node.escape !== undefined);
  return (value, run) => {
    if (value === undefined || value === null) {
      const required = settings.dieOnUnsetParams && node.kind === 'var';
      return node.fallback ?? (required ? run.noteUnset(node.expression.text, node.site) : '');
    }
    if (typeof value !== 'object') return print(value);
    if (run.shield && value instanceof RequestText) return run.shield(print(value));
    if (isList(value) && node.kind === 'var' && isPlainName(node.expression)) {
      const message = `"${node.expression.text}" is a list, which a TMPL_VAR cannot print. Use a TMPL_LOOP.`;
      throw new PageLookupError('TEMPLATE_PARAM', message);
    }
    return print(settings.structureVars && isPlainObject(value) ? 1 : value);
  };
}
