import { type Expression, isPlainName, type Node } from '../parse/nodes.js';
import { keyOf, type Settings } from '../settings.js';
import { errorAt, type Site } from '../source/location.js';
import { type Declaration, Scope } from './scope.js';

/** The top scope of a template, with every name declared. */
export function declareNames(nodes: readonly Node[], settings: Settings): Scope {
  const root = new Scope(settings);
  declareAll(nodes, root, new Map());
  if (settings.globalVars) for (const child of root.children) hoist(child, root);
  return root;
}

/** `kinds` holds how each name is used in this one loop body; two loops of one name share a scope, but not this. */
function declareAll(nodes: readonly Node[], scope: Scope, kinds: Map<string, string>): void {
  for (const node of nodes) {
    if (node.kind === 'var' || node.kind === 'loop') checkKind(node, scope.settings, kinds);
    if (node.kind === 'var') mark(node.expression, scope, 'printed');
    else if (node.kind === 'custom' && node.expression) mark(node.expression, scope, 'navigated');
    else if (node.kind === 'loop') {
      declareExpression(node.expression, scope);
      declareAll(node.body, scope.bodyOf(node.expression.text), new Map());
    } else if (node.kind === 'if') {
      for (const { expression, body } of node.branches) {
        mark(expression, scope, 'tested');
        declareAll(body, scope, kinds);
      }
      declareAll(node.otherwise, scope, kinds);
    }
  }
}

function mark(expression: Expression, scope: Scope, use: 'printed' | 'tested' | 'navigated'): void {
  if (!scope.isLoopContext(keyOf(expression.text, scope.settings))) declareExpression(expression, scope)[use] = true;
}

function declareExpression(expression: Expression, scope: Scope): Declaration {
  if (!isPlainName(expression)) scope.declare(expression.head).navigated = true;
  for (const { args } of expression.steps) {
    for (const argument of args) if (typeof argument === 'object') mark(argument, scope, 'navigated');
  }
  return scope.declare(expression.text);
}

function checkKind(
  { kind, expression, site }: { kind: string; expression: Expression; site: Site },
  settings: Settings,
  kinds: Map<string, string>,
): void {
  if (!settings.dieOnBadParams || !isPlainName(expression)) return;
  const key = keyOf(expression.text, settings);
  if ((kinds.get(key) ?? kind) !== kind) {
    throw errorAt(site, 'TEMPLATE_SYNTAX', `"${expression.text}" names both a TMPL_VAR and a TMPL_LOOP. Rename one.`);
  }
  kinds.set(key, kind);
}

/** With `globalVars`, the top level takes the variables of every loop. As in Perl, it does not take their loops. */
function hoist(scope: Scope, root: Scope): void {
  for (const [key, { printed, tested, navigated, body }] of scope.declarations) {
    if (body && !navigated) continue;
    const top = root.declare(key);
    top.navigated ||= navigated;
    top.printed ||= printed && !top.body;
    top.tested ||= tested;
  }
  for (const child of scope.children) hoist(child, root);
}
