import { PageLookupError } from '../../errors.js';
import { RequestText } from '../marked-text.js';
import { type CustomNode, isPlainName, type VarNode } from '../parse/nodes.js';
import type { Settings } from '../settings.js';
import { isList, isPlainObject } from '../values.js';
import { printer } from './printer.js';
import type { RenderState } from './render-state.js';

/**
 * Creates the function that prints one tag's value. The generated code prints strings and numbers itself, and calls
 * this for every other value.
 */
export function tagPrinter(
  node: VarNode | CustomNode,
  settings: Settings,
): (value: unknown, state: RenderState) => string {
  const print = printer(node.escape ?? settings.defaultEscape, node.escape !== undefined);
  return (value, state) => {
    if (value === undefined || value === null) {
      const required = settings.dieOnUnsetParams && node.kind === 'var';
      return node.fallback ?? (required ? state.noteUnset(node.expression.text, node.location) : '');
    }
    if (typeof value !== 'object') return print(value);
    if (state.maskRequestText && value instanceof RequestText) return state.maskRequestText(print(value));
    if (isList(value) && node.kind === 'var' && isPlainName(node.expression)) {
      const message = `"${node.expression.text}" is a list, which a TMPL_VAR cannot print. Use a TMPL_LOOP.`;
      throw new PageLookupError('TEMPLATE_PARAM', message);
    }
    return print(settings.structureVars && isPlainObject(value) ? 1 : value);
  };
}
